import segno
from django import template

from apps.drills import debrief
from apps.drills.models import Drill

register = template.Library()


@register.simple_tag
def qr_code(join_url: str, drill: Drill) -> str:
    """An image's address, for the link that opens this drill's lobby."""
    code = segno.make_qr(f"{join_url}{drill.code}/", error="m")
    return code.svg_data_uri(border=4, light="#fff", omitsize=True)


@register.filter
def by_clock_of(at_ms: int, drill: Drill) -> str:
    return debrief.time_of_day(drill, at_ms)
