"""What the engine answers with: frozen dataclasses, in the units of the model."""
