"""Signing keys: made or read, and sealed so that a copy of the database alone cannot sign."""

from base64 import urlsafe_b64encode
from dataclasses import dataclass
from datetime import timedelta
from functools import lru_cache
from typing import Final

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.fernet import Fernet, InvalidToken
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import NoEncryption, pkcs12
from cryptography.x509.oid import NameOID
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.crypto import salted_hmac

# Certification records are kept for 30 years, and a signature should outlast them.
_LIFE: Final = timedelta(days=40 * 365)
_LEAST_RSA_BITS: Final = 2048
_NAME_BYTES: Final = 64


@dataclass(frozen=True)
class Key:
    private: ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex()

    @property
    def subject(self) -> str:
        subject = self.certificate.subject
        names = subject.get_attributes_for_oid(NameOID.COMMON_NAME)
        return str(names[0].value) if names else subject.rfc4514_string()

    @property
    def algorithm(self) -> str:
        family = "RSA" if isinstance(self.private, rsa.RSAPrivateKey) else "ECDSA"
        return f"{family}, {self.private.key_size} bits"

    def check_dates(self) -> None:
        first, last = self.certificate.not_valid_before_utc, self.certificate.not_valid_after_utc
        if not first <= timezone.now() <= last:
            raise ValidationError(
                f"The signing key is valid only from {first:%d/%m/%Y} to {last:%d/%m/%Y}. "
                "Upload or generate another in RTO settings."
            )


def generate(owner: str) -> Key:
    """An ECDSA P-256 key with a self-signed certificate."""
    private = ec.generate_private_key(ec.SECP256R1())
    short = owner.encode()[:_NAME_BYTES].decode(errors="ignore")
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, short)])
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    now = timezone.now()
    builder = x509.CertificateBuilder(
        issuer_name=name,
        subject_name=name,
        public_key=private.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=now - timedelta(days=1),
        not_valid_after=now + _LIFE,
    )
    return Key(private, builder.add_extension(usage, critical=True).sign(private, hashes.SHA256()))


def read(bundle: bytes, password: str = "") -> Key:
    """The key in a PKCS#12 file, if it can sign documents."""
    try:
        private, certificate, chain = pkcs12.load_key_and_certificates(
            bundle, password.encode() or None
        )
    except (ValueError, UnsupportedAlgorithm) as error:
        raise ValidationError(
            "Either the password is wrong, or this is not a PKCS#12 (.p12 or .pfx) file."
        ) from error
    if private is None or certificate is None:
        raise ValidationError("The file must hold both a private key and its certificate.")
    if not isinstance(private, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey):
        raise ValidationError("PDF readers cannot check this kind of key. Use ECDSA or RSA.")
    if isinstance(private, rsa.RSAPrivateKey) and private.key_size < _LEAST_RSA_BITS:
        raise ValidationError(f"An RSA key needs at least {_LEAST_RSA_BITS} bits.")
    for extension in certificate.extensions:
        usage = extension.value
        if isinstance(usage, x509.KeyUsage) and not (
            usage.digital_signature or usage.content_commitment
        ):
            raise ValidationError("This key’s certificate does not allow it to sign documents.")
    return Key(private, certificate, tuple(chain))


def seal(key: Key) -> bytes:
    bundle = pkcs12.serialize_key_and_certificates(
        None, key.private, key.certificate, key.chain, NoEncryption()
    )
    return _box(settings.SECRET_KEY).encrypt(bundle)


def unseal(sealed: bytes) -> Key:
    return _unseal(bytes(sealed), settings.SECRET_KEY)


# Loading an RSA key takes longer than drawing a certificate.
@lru_cache(maxsize=32)
def _unseal(sealed: bytes, secret: str) -> Key:
    try:
        return read(_box(secret).decrypt(sealed))
    except InvalidToken as error:
        raise ValidationError(
            "The signing key was stored under another secret key than this server’s. "
            "Upload it again, or generate another, in RTO settings."
        ) from error


def _box(secret: str) -> Fernet:
    derived = salted_hmac("certificates.keys", "seal", secret, algorithm="sha256")
    return Fernet(urlsafe_b64encode(derived.digest()))
