from apps.accounts.models.office import AuditEntry, AuditHead, DemoLoad, Mail, Upload
from apps.accounts.models.people import (
    ClassGroup,
    Credential,
    Employer,
    HealthCategory,
    Organisation,
    Person,
    Role,
    User,
    UsiExemption,
)

__all__ = [
    "AuditEntry",
    "AuditHead",
    "ClassGroup",
    "Credential",
    "DemoLoad",
    "Employer",
    "HealthCategory",
    "Mail",
    "Organisation",
    "Person",
    "Role",
    "Upload",
    "User",
    "UsiExemption",
]
