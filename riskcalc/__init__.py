"""Risk assessments: the document, the mathematics, the form, revisions and sharing."""
