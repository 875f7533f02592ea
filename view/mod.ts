export { dashboard, type DashboardOptions } from "./dashboard.ts";
export { textWidth } from "./draw/lettering.ts";
export { lineChart, type LineChartOptions } from "./draw/line_chart.ts";
export type { PictureMark } from "./draw/marks.ts";
export { drawPicture } from "./draw/picture.ts";
export type { KeyMap } from "./live/keys.ts";
export { loadReplay, type Replay } from "./live/replay_file.ts";
export { replayProgram } from "./live/steering.ts";
export { watch } from "./live/watch.ts";
export type { WatchOptions } from "./live/watch_options.ts";
export { overview } from "./overview.ts";
export { encodePng, saveImage } from "./png.ts";
export { openRecorder, type Recorder } from "./record/recorder.ts";
export { text } from "./text.ts";
export { view, type ViewOptions } from "./view.ts";
export {
  viewHearing,
  viewMovement,
  viewProprioception,
  viewTouch,
  viewVision,
} from "./view_senses.ts";
export { withPicture } from "./with_picture.ts";
