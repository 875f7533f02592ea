/** A linear least-squares problem, gathered one equation at a time as its normal equations. */
export class LeastSquares {
  readonly #size: number;
  /** The lower triangle of the normal matrix, row by row in a square. */
  readonly #matrix: Float64Array;
  readonly #vector: Float64Array;

  constructor(size: number) {
    this.#size = size;
    this.#matrix = new Float64Array(size * size);
    this.#vector = new Float64Array(size);
  }

  /** Asks that `row · x` be `value`. The weight is one over the variance. */
  add(row: ArrayLike<number>, value: number, weight: number): void {
    const size = this.#size, matrix = this.#matrix;
    for (let i = 0; i < size; i++) {
      const weighted = weight * row[i];
      if (weighted === 0) continue;
      this.#vector[i] += weighted * value;
      for (let j = 0; j <= i; j++) matrix[i * size + j] += weighted * row[j];
    }
  }

  /** Asks that one unknown be `value`. */
  pull(index: number, value: number, weight: number): void {
    this.#matrix[index * this.#size + index] += weight;
    this.#vector[index] += weight * value;
  }

  /** The best unknowns, by Cholesky's method. Each needs a `pull` or equations that decide it. */
  solve(): Float64Array {
    const size = this.#size, lower = this.#matrix.slice(), x = this.#vector.slice();
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = lower[i * size + j];
        for (let k = 0; k < j; k++) sum -= lower[i * size + k] * lower[j * size + k];
        lower[i * size + j] = i === j ? Math.sqrt(Math.max(sum, 1e-30)) : sum / lower[j * size + j];
      }
      for (let k = 0; k < i; k++) x[i] -= lower[i * size + k] * x[k];
      x[i] /= lower[i * size + i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k < size; k++) x[i] -= lower[k * size + i] * x[k];
      x[i] /= lower[i * size + i];
    }
    return x;
  }
}
