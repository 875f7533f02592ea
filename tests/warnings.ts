/** What `console.warn` is given while `work` runs. */
export function warningsOf(work) {
  const { warn } = console, warnings = [];
  console.warn = (message) => warnings.push(message);
  try {
    work();
  } finally {
    console.warn = warn;
  }
  return warnings;
}
