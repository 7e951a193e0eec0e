"""The commands that include a file, and the files that need not be there."""

import re

INPUTS = {
    "\\input", "\\include", "\\@input", "\\@@input", "\\subfile", "\\subfileinclude", "\\includestandalone",
    "\\InputIfFileExists", "\\expandableinput",
}
IMPORTS = {f"\\{sub}{name}" for sub in ("", "sub") for name in ("import", "inputfrom", "includefrom")}
PACKAGES = {"\\usepackage": ".sty", "\\RequirePackage": ".sty", "\\documentclass": ".cls", "\\LoadClass": ".cls"}
# Any other macro with such a name may read a file too.
MAY_INCLUDE = re.compile(
    r"\\(?![a-z]*include(?:graphics|only|pdf|svg|comment|version)|inputenc|inputminted|lstinput|verbatiminput|endinput)"
    r"(?:[a-z@]*(?:input|include|import|subfile)(?:[A-Z]|file|tex|tikz|from|chapter)[A-Za-z]*|[a-z@]+input"
    r"|(?:input|include|import|subfile)[a-z]+(?<!ant)|CatchFile\w+|ExecuteMetaData)$"
)
# Files of a TeX distribution, and files that a TeX run writes.
_SYSTEM = re.compile(
    r"(?:glyphtounicode.*|xy.*|epsf.*|psfig|pictex.*|p(?:re|ost)pictex|amssym|amstex|binhex|pdf-trans|pdfcolor"
    r"|supp-.*|u[sk]hyph.*|insbox|random|tikzlibrary.*|tikz|pgf.*|pst-.*|pstricks|eplain|miniltx|colordvi|texdraw"
    r"|cyracc|ulem|diagrams|qcircuit|Qcircuit|arrow|rotate|mssymb|repeat|xkeyval|xstring|listofitems|ifpdf|apnum)"
    r"(?:\.tex)?|.*\.(?:def|sty|cfg|clo|fd|ldf|dfu|code\.tex|bbl|aux|toc|ind|out|gls|nls)"
)


def is_system_file(name: str) -> bool:
    return _SYSTEM.fullmatch(name) is not None
