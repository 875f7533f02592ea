export { environment } from "./environment.ts";
export type {
  ActionSpace,
  ArraySpace,
  Environment,
  EnvironmentInfo,
  EnvironmentObservation,
  EnvironmentSpec,
  EnvironmentViewer,
  ResetResult,
  StepResult,
} from "./types.ts";
