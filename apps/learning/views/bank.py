"""For trainers: reading the question bank, and adding to it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.learning import bank, forms
from apps.learning.actions import questions as actions
from apps.learning.queries import sittings
from apps.learning.questions import PARTS, Question
from apps.rules.pictures import pictures

_PAGE_SIZE = 20


@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def questions(request: PersonRequest) -> HttpResponse:
    if refusal := _closed(request):
        return refusal
    form = forms.BankFilter(request.organisation, request.GET)
    wanted = form.cleaned_data if form.is_valid() else {}
    path = wanted.get("path")
    duties = {duty.id for duty in path.owed} if path else None
    found = bank.search(request.organisation, wanted.get("q", ""), duties, wanted.get("show", ""))
    page = Paginator(found, _PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "learning/questions.html", {"form": form, "page": page})


@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def edit(request: PersonRequest, question_id: str = "") -> HttpResponse:
    before = _question_or_404(request, question_id) if question_id else None
    if refusal := _closed(request):
        return refusal
    form = forms.QuestionForm(
        question_id or actions.new_id(),
        request.POST if request.method == "POST" else None,
        initial=before.model_dump() if before else {"duty": request.GET.get("duty")},
    )
    if form.is_valid():
        actions.save(form.question, by=request.person)
        messages.success(request, "The question is saved.")
        return _back_to(form.question)
    context = {
        "form": form,
        "before": before,
        "parts": dict(PARTS),
        "drawings": {name: picture.src for name, picture in pictures().items()},
    }
    return render(request, "learning/edit_question.html", context)


@require_POST
@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def withdraw(request: PersonRequest, question_id: str) -> HttpResponse:
    question, is_withdrawn = _question_or_404(request, question_id), "restore" not in request.POST
    actions.set_withdrawn(question_id, is_withdrawn, by=request.person)
    messages.success(request, f"It will {'not ' if is_withdrawn else ''}be asked from now on.")
    return _back_to(question)


def _closed(request: PersonRequest) -> HttpResponse | None:
    """A trainer may be a candidate too."""
    if under_way := sittings.assessment_under_way(request.person):
        messages.info(request, "Hand in this assessment test before you open the question bank.")
        return redirect("learning:sitting", under_way.pk)
    return None


def _back_to(question: Question) -> HttpResponse:
    return redirect(reverse("learning:questions", query={"q": question.duty}))


def _question_or_404(request: PersonRequest, question_id: str) -> Question:
    if found := bank.entries(request.organisation).get(question_id):
        return found.question
    raise Http404("There is no such question.")
