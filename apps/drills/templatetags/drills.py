import segno
from django import template
from django.conf import settings

from apps.drills.clock_face import time_of_day
from apps.drills.models import Drill

register = template.Library()


@register.simple_tag
def qr_code(join_url: str, drill: Drill) -> str:
    """An image's address, for the link that opens this drill's lobby."""
    code = segno.make_qr(f"{join_url}{drill.code}/", error="m")
    return code.svg_data_uri(border=4, light="#fff", omitsize=True)


@register.filter
def by_clock_of(at_ms: int, drill: Drill) -> str:
    return time_of_day(drill, at_ms)


@register.inclusion_tag("drills/parts/system_assets.html")
def system_assets(drill: Drill) -> dict[str, list[str]]:
    """The script and the stylesheet of each of a drill's systems that has them."""
    systems = drill.setting.get("systems", ())

    def present(pattern: str) -> list[str]:
        paths = (pattern.format(system) for system in systems)
        return [path for path in paths if (settings.STATIC_DIR / path).is_file()]

    return {
        "scripts": present("js/systems/{}/console.js"),
        "stylesheets": present("css/systems/{}.css"),
    }
