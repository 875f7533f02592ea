export { loadText } from "./disk/load_text.ts";
export { saveFile } from "./disk/save_file.ts";
export { loadRecording, saveRecording } from "./recording.ts";
