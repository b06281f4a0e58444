"""The Django project: settings, and whatever assembles the apps into one site."""
