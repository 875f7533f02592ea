"""The exceptions of cortex_gym."""


class CortexError(RuntimeError):
    """The base of cortex_gym's own errors."""


class ExperimentError(CortexError):
    """The TypeScript side threw. The text is its message and stack."""


class ProcessError(CortexError):
    """The Deno process died, hung or was stopped. `reset` starts another."""
