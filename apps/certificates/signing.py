"""Sign a PDF. Nothing here uses the network: there is no timestamp and no revocation check."""

import warnings
from io import BytesIO
from typing import Final

from asn1crypto import algos, x509  # type: ignore[import-untyped]
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import Encoding

from apps.certificates.keys import Key

with warnings.catch_warnings():
    # pyHanko imports DSA, which we never use, and the warning would alarm whoever reads the log.
    warnings.filterwarnings("ignore", "DSA is deprecated")
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers
    from pyhanko_certvalidator.registry import SimpleCertificateStore

_ROOM: Final = 4096
"""Bytes for the signature and its attributes. Saying so spares pyHanko a trial signing."""


class _Signer(signers.Signer):
    """Signs with a key that is already loaded; pyHanko's own loads it again each time."""

    def __init__(self, key: Key) -> None:
        self._private = key.private
        encoded = [each.public_bytes(Encoding.DER) for each in (key.certificate, *key.chain)]
        own, *chain = map(x509.Certificate.load, encoded)
        self.size = _ROOM + sum(map(len, encoded))
        family = "rsa" if isinstance(key.private, rsa.RSAPrivateKey) else "ecdsa"
        super().__init__(
            signing_cert=own,
            cert_registry=SimpleCertificateStore.from_certs(chain),  # type: ignore[no-untyped-call]
            signature_mechanism=algos.SignedDigestAlgorithm({"algorithm": f"sha256_{family}"}),
        )

    async def async_sign_raw(
        self, data: bytes, digest_algorithm: str, dry_run: bool = False
    ) -> bytes:
        if isinstance(self._private, rsa.RSAPrivateKey):
            return self._private.sign(data, padding.PKCS1v15(), hashes.SHA256())
        return self._private.sign(data, ec.ECDSA(hashes.SHA256()))


def sign(pdf: bytes, key: Key, reason: str) -> bytes:
    """Certify the whole document, so that a reader reports any later change."""
    signer = _Signer(key)
    terms = signers.PdfSignatureMetadata(
        field_name="Issuer",
        md_algorithm="sha256",
        reason=reason,
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
    )
    document = BytesIO(pdf)
    signers.PdfSigner(terms, signer).sign_pdf(
        IncrementalPdfFileWriter(document), bytes_reserved=2 * signer.size, in_place=True
    )
    return document.getvalue()
