"""Opens a stored home as its people would, and prints what they find. Run in `manage.py shell`."""

import hashlib
import json
import os

from django.test import Client
from django_scopes import scope

from apps.accounts.models import Organisation, User
from apps.drills import demo
from apps.drills.models import Drill, Progress


def report():
    facts, found = json.loads(os.environ["FACTS"]), {}

    def page(username, address):
        client = Client(SERVER_NAME="localhost")
        client.force_login(User.objects.get(username=username))
        response = client.get(address, follow=True)
        assert response.status_code == 200, (address, response.status_code)
        return response

    pdf = page("tess", f"/certificates/{facts['certificate']}.pdf").content
    found["certificate_sha256"] = hashlib.sha256(pdf).hexdigest()
    found["debrief"] = page("ash", f"/drills/{facts['finished']}/debrief/").text
    found["records"] = page("tess", "/records/").text
    found["register"] = page("ada", "/certificates/").text
    page("tess", f"/drills/{facts['in_progress']}/")
    with scope(organisation=Organisation.objects.get()):
        found["findings"] = Drill.objects.get(pk=facts["finished"]).findings.count()
        drill = Drill.objects.get(pk=facts["in_progress"])
        demo.stand_in(drill, "controller")
        found["in_progress_ends_with"] = Progress.objects.get(drill=drill).digest
    return json.dumps(found)
