"""What the engine raises."""


class ModelError(ValueError):
    """The model, or the question put to it, breaks a rule. The message gives the remedy.

    `field` and `index` point at the input, where one is to blame, so that a caller can name its cell.
    """

    def __init__(self, message: str, field: str | None = None, index: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.field = field
        self.index = index


class NumericalError(ArithmeticError):
    """No answer passed the checks against the original model, so none is given."""

    def __init__(self, detail: str) -> None:
        super().__init__(
            f"No answer passed the accuracy checks ({detail}). Choose units that bring the model's "
            "numbers closer in size, and remove limits that almost repeat one another."
        )
