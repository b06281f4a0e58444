from django.urls import path

from apps.learning.views import bank, paths, sittings, training

app_name = "learning"
_PATH = "paths/<slug:rulebook>/<slug:role>/"
_SITTING = "sittings/<uuid:sitting_id>/"
urlpatterns = [
    path("", paths.home, name="home"),
    path(_PATH, paths.path, name="path"),
    path(f"{_PATH}mastery/", paths.mastery, name="mastery"),
    path(f"{_PATH}follow/", paths.follow, name="follow"),
    path(f"{_PATH}begin/", paths.begin, name="begin"),
    path("practise/", paths.practise, name="practise"),
    path(_SITTING, sittings.sitting, name="sitting"),
    path(f"{_SITTING}<int:place>/", sittings.question, name="question"),
    path(f"{_SITTING}hand-in/", sittings.hand_in, name="hand_in"),
    path("assignments/", training.assignments, name="assignments"),
    path("assignments/new/", training.assign, name="assign"),
    path("assignments/<int:assignment_id>/", training.assignment, name="assignment"),
    path("assignments/<int:assignment_id>/withdraw/", training.withdraw, name="withdraw"),
    path("troubles/", training.troubles, name="troubles"),
    path("people/<int:person_id>/", training.learner, name="learner"),
    path("questions/", bank.questions, name="questions"),
    path("questions/new/", bank.edit, name="add_question"),
    path("questions/<slug:question_id>/", bank.edit, name="edit_question"),
    path("questions/<slug:question_id>/withdraw/", bank.withdraw, name="withdraw_question"),
]
