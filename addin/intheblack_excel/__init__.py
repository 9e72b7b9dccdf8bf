"""The doors onto the engine: table reading, worksheet functions, ribbon, report and command."""
