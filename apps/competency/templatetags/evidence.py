from django import template

register = template.Library()


@register.filter
def elapsed(milliseconds: int) -> str:
    """Time since a drill began, as 1:05:09."""
    minutes, seconds = divmod(milliseconds // 1000, 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{seconds:02}"
