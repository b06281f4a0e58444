from django.apps import AppConfig


class CompetencyConfig(AppConfig):
    name = "apps.competency"

    def ready(self) -> None:
        # Models cannot be imported until the apps are loaded.
        from apps.competency import receivers  # noqa: F401, PLC0415
