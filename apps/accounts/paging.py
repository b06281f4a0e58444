from typing import TypeVar

from django.core.paginator import Page, Paginator
from django.db.models import Model, QuerySet
from django.http import HttpRequest

M = TypeVar("M", bound=Model)

PAGE_SIZE = 50


def page_of(rows: QuerySet[M], request: HttpRequest) -> Page[M]:
    """The page that `?page=` asks for, or the nearest. parts/pager.html draws its links."""
    return Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
