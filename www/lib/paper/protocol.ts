/** The kind of error by which an engine asks for the PDF module. No caller ever sees it. */
export const PDF_NEEDED = "pdf-needed";
