from apps.certificates.models.batch import Batch, Job
from apps.certificates.models.certificate import Certificate, Line, Revocation
from apps.certificates.models.issuer import Issuer

__all__ = ["Batch", "Certificate", "Issuer", "Job", "Line", "Revocation"]
