from apps.accounts.management.base import ImportCommand
from apps.accounts.roster import IMPORTER


class Command(ImportCommand):
    help = "Add and update people from a CSV or XLSX file. With any error, nothing is saved."
    importer = IMPORTER
