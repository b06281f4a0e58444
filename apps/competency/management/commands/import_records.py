from apps.accounts.management.base import ImportCommand
from apps.competency.importing import RECORDS


class Command(ImportCommand):
    help = "Import past competencies. With any error, nothing is saved."
    importer = RECORDS
