from django import template

from apps.rules import catalogue
from apps.rules.pictures import Picture, pictures

register = template.Library()


@register.filter
def as_duty(duty_id: str) -> catalogue.Duty | None:
    return catalogue.duties().get(duty_id)


@register.filter
def as_picture(name: str) -> Picture | None:
    return pictures().get(name)
