import logging


class RefusalsInOneLine(logging.Filter):
    """A refused request is not a fault of ours, so log it without a traceback."""

    def filter(self, record: logging.LogRecord) -> bool:
        if getattr(record, "status_code", 500) < 500:
            record.exc_info = None
        return True
