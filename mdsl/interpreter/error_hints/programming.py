"""The statements of Python and MATLAB, and the words that people try at any prompt."""

from mdsl.errors import Code
from mdsl.interpreter.error_hints.hint import NOT_UNDERSTOOD, Hint, call_of, first_word

_FUNCTION = "a function is defined in one line"
_AREA = "area(d) = pi/4*d^2"
_CHOICE = "choose a value with if(condition, a, b)"
_IF = "k = if(d > 40 mm, 1, 2)"
_SWEEP = "to try many values, run the script with --sweep d=20mm:40mm:5mm, or write a list"
_SIZES = "sizes = [20, 25, 30] mm"
_PRINT = "show values with print"
_SHOWN = 'print "diameter", d'
_HELP = "write :help or :help shaft in the REPL, or mdsl help shaft at the command line"
_SOLVE = "state an equation with assert, and then solve it"
_SIZE = "write ? for the value to find, and solve finds it"
_SIZING = "shaft d=?; load T=1kN*m; solve vonmises Sy=331MPa, n=2"
_EQUATION = "x = ? mm; assert x^2 == 400 mm^2; solve"

HINTS = (
    Hint(r"^def\s+(\w+\([\w\s,]*\))\s*:\s*return\s+", _FUNCTION, _AREA, r"\1 = "),
    Hint(r"^(\w+)\s*=\s*lambda\s+([\w\s,]+?)\s*:\s*", _FUNCTION, _AREA, r"\1(\2) = "),
    Hint(r"^(\w+)\s*=\s*@\(([\w\s,]+)\)\s*", _FUNCTION, _AREA, r"\1(\2) = "),
    Hint(first_word("def function func fn return lambda"), _FUNCTION, _AREA),
    Hint(r"(?i)^if\b(?!\s*=)(?!\s*\([^)]*,)", _CHOICE, _IF),
    Hint(first_word("else elif elseif switch"), _CHOICE, _IF),
    Hint(r"\sif\s.*\s(else|otherwise)\b|[<>].*\?.*:", _CHOICE, _IF),
    Hint(first_word("for foreach while repeat loop sweep"), _SWEEP, _SIZES),
    Hint(call_of("range linspace arange"), _SWEEP, _SIZES),
    Hint(r"\d\s*[a-z]*\s*(\.\.|:)\s*\d|\sfor\s+\w+\s+in\s", _SWEEP, _SIZES),
    Hint(first_word("end endif endfor endfunction pass"), "there are no blocks to end; leave this line out"),
    Hint(r'(?i)^(?P<word>import|include|run|source)\s+(?="|\S+\.mds)', "use runs a script", 'use "a.mds"'),
    Hint(first_word("import from using"), "units, pi and functions need no import; leave this line out"),
    Hint(r"^(?P<word>let|var|const|set|double|float|int)\s+(?=\w+\s*=)", "write the name alone", "n = 2", ""),
    Hint(first_word("syms sym symbols"), "an unknown is written ?, and solve finds it", _EQUATION),
    Hint(r"(?i)^solve\s*\(|^solve\s+(?:\w+\s*[-+*/^]|\d).*=|^solve.*==", _SOLVE, _EQUATION),
    Hint(call_of("fzero fsolve root brentq vpasolve goalseek"), _SOLVE, _EQUATION),
    Hint(r"(?i)^solve\s+(for\s+\w+|[a-z]\b(?!\s*=))", _SIZE, _SIZING),
    Hint(first_word("find size optimi[sz]e minimi[sz]e goal"), _SIZE, _SIZING),
    Hint(r"^(?P<word>disp|display|echo|show)\s*\(([^'\"]+)\)$", _PRINT, _SHOWN, r"print \2"),
    Hint(first_word("disp display echo show fprintf printf sprintf println puts"), _PRINT, _SHOWN),
    Hint(r"^print\s*\(\s*f?[\"']|^print\s*\(.*,", "print takes texts and values, with no brackets", _SHOWN),
    Hint(call_of("input"), "give a value in the script, and change it for one run with --set d=40mm"),
    Hint(
        first_word("plot fplot graph chart draw figure plt sfd bmd"),
        "run the script with --report out.html, which draws its diagrams",
    ),
    Hint(
        first_word("save export report"),
        "run the script with --report out.html for a report, or with --json for its numbers",
    ),
    Hint(
        call_of("xlsread readtable csvread read_csv read_excel open"),
        "run the script with --table loads.csv, and each column sets the variable of its name",
    ),
    Hint(
        r"(?i)^(clear( all| vars| variables| \w)?|reset|clearvars|restart|new)$",
        "a script starts with nothing set; clear loads takes off the loads, and part starts a new part",
        'part "next"',
        codes=(*NOT_UNDERSTOOD, Code.ARGUMENT),
    ),
    Hint(first_word("clc cls close hold"), "mdsl has no need of this; leave the line out"),
    Hint(first_word("format"), "the digits shown are fixed, but the unit can be chosen", "d -> in"),
    Hint(first_word("del delete undo"), "remove takes a named support or element off the part", "remove A"),
    Hint(
        first_word("who whos vars variables ls dir"),
        ":show lists them in the REPL, and a script uses print",
        "print d",
    ),
    Hint(first_word("help man doc info"), _HELP),
    Hint(r"^\?\w*$|^\w+\?$", _HELP),
    Hint(first_word("exit quit bye"), "a script ends at its last line; :quit leaves the REPL"),
    Hint(r"^ans\b|\bans$", "give a value a name to use it again", "r = d/2", blames="ans"),
)
