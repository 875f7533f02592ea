export { environment } from "./environment.ts";
export type {
  ActionSpace,
  ArraySpace,
  Environment,
  EnvironmentObservation,
  EnvironmentSpec,
  EnvironmentViewer,
  ResetResult,
  StepInfo,
  StepResult,
} from "./types.ts";
