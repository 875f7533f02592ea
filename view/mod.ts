export { textWidth } from "./draw/lettering.ts";
export { lineChart, type LineChartOptions } from "./draw/line_chart.ts";
export type { PictureMark } from "./draw/marks.ts";
export { drawPicture } from "./draw/picture.ts";
export { encodePng, saveImage } from "./png.ts";
