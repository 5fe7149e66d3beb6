import pypdfium2


def pages_of(pdf):
    """The text of each page, as a reader would copy it."""
    texts = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    return [" ".join(text.split()) for text in texts]
