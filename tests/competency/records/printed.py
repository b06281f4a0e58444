from io import BytesIO

from pypdf import PdfReader


def text_of(pdf):
    pages = PdfReader(BytesIO(pdf)).pages
    return " ".join(word for page in pages for word in page.extract_text().split())
