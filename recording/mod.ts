export { loadText } from "./disk/load_text.ts";
export { saveFile } from "./disk/save_file.ts";
export { loadRecording, openRecording, type Recording } from "./open_recording.ts";
export { saveRecording, type SaveRecordingOptions } from "./save_recording.ts";
