"""A two-port in two states, C=1 and C=2, in the layouts of other programs."""

from itertools import product

import numpy as np

FREQUENCY = np.array([800e6, 900e6, 1000e6])
STATES = np.random.default_rng(0).normal(size=(2, 3, 2, 2, 2)).view(complex)[..., 0] / 30 + [[0.3, 0.1], [0.5, -0.2j]]
ENTRIES = [(1, 1), (2, 1), (1, 2), (2, 2)]


def ri(value, between=" "):
    return f"{value.real:.12e}{between}{value.imag:.12e}"


def db(value, between=" "):
    return f"{20 * np.log10(abs(value)):.12e}{between}{np.angle(value, deg=True):.12e}"


def cells(matrix, form, inside=" ", between=" "):
    return between.join(form(matrix[i - 1, j - 1], inside) for i, j in ENTRIES)


def rows(s, form, inside=" ", between=" ", layout="{f:g} {cells}\n", **more):
    pairs = zip(FREQUENCY, s, strict=True)
    return "".join(layout.format(f=f, cells=cells(matrix, form, inside, between), **more) for f, matrix in pairs)


def each(layout, between=""):
    return between.join(layout.format(i=i, j=j) for i, j in ENTRIES)


def citi_array(values):
    return "BEGIN\n" + "".join(db(value, ", ") + "\n" for value in values.ravel()) + "END\n"


def qucs_array(name, values):
    numbers = "".join(f"  {v.real:+.12e}{'-+'[int(v.imag >= 0)]}j{abs(v.imag):.12e}\n" for v in np.ravel(values))
    return f"<dep {name} frequency C>\n{numbers}</dep>\n"


def cst_curve(heading, *columns):
    lines = ("\t".join(f"{v:.12g}" for v in row) for row in zip(FREQUENCY / 1e9, *columns, strict=True))
    return f"{heading}\n" + "\n".join(lines) + "\n\n"


NUMBERED = list(enumerate(STATES, 1))
SEGMENT = "SEG_LIST_BEGIN\nSEG 800000000 1000000000 3\nSEG_LIST_END\n"
SWEEPS = {
    "citifile": "# Created today\nCITIFILE A.01.00\nNAME SP\nVAR C MAG 2\nVAR freq MAG 3\n"
    + each("DATA S[{i},{j}] DBANGLE\n")
    + f"VAR_LIST_BEGIN\n1\n2\nVAR_LIST_END\n{SEGMENT}"
    + "".join(citi_array(STATES[..., i - 1, j - 1]) for i, j in ENTRIES),
    "citifile packages": "".join(
        f"CITIFILE A.01.01\n#NA VERSION HP8753\nNAME C={c}\nVAR FREQ MAG 3\nDATA S[{i},{j}] DBANGLE\n{SEGMENT}"
        + citi_array(s[:, i - 1, j - 1])
        for (c, s), (i, j) in product(NUMBERED, ENTRIES)
    ),
    "mdif": "".join(
        f"VAR T = 25\nVAR C = {c}\nBEGIN ACDATA\n# AC ( Hz S DB R 50 FC 1 0 )\n%F {each('n{i}{j}x n{i}{j}y ')}\n"
        f"{rows(s, db)}END\nBEGIN NDATA\n# MHz S MA R 50\n%F nfmin n11x n11y rn\n"
        f"800 1 0 0 1\n900 {c} 0.5 40 0.2\n1000 1 0 0 1\nEND\n"
        for c, s in NUMBERED
    ),
    "generalized mdif": "".join(
        f"VAR C(real) = {c}\nBEGIN SP1.SP\n% freq(real) K(real)\n% {each('S[{i},{j}](complex) ')}\n"
        + rows(s, ri, layout="{f:g} 1.5\n\t{cells}\n\n")
        + "END\n"
        for c, s in NUMBERED
    ),
    "qucs": "<Qucs Dataset 0.0.19>\n<indep frequency 3>\n+8e8\n+9e8\n+1e9\n</indep>\n<indep C 2>\n+1\n+2\n</indep>\n"
    + "".join(qucs_array(f"S[{i},{j}]", STATES[..., i - 1, j - 1]) for i, j in ENTRIES)
    + qucs_array("Fmin", np.repeat([10**0.1, 10**0.2], 3))
    + qucs_array("Sopt", np.full(6, 0.5 * np.exp(1j * np.radians(40))))
    + qucs_array("Rn", np.full(6, 10)),
    "qucs csv": '"frequency";"C"'
    + each(';"r S[{i},{j}]";"i S[{i},{j}]"')
    + "\n"
    + "".join(rows(s, ri, ";", ";", "{f:g};{c};{cells}\n", c=c) for c, s in NUMBERED),
    "ltspice": "Freq.\t"
    + each("S{i}{j}(v1)", "\t")
    + "\n"
    + "".join(
        f"Step Information: C={c}  (Run: {c}/2)\n" + rows(s, db, "dB,", "°)\t(", "{f:e}\t({cells}°)\n")
        for c, s in NUMBERED
    ),
    "cst": "".join(
        cst_curve(
            f'#Parameters = {{Z0=75; C={c}}}\n#"Frequency / GHz"\t"S{i},{j} ({c}) [Re]"\t"S{i},{j} ({c}) [Im]"'
            '\t"Ref.Imp. [Re]"\t"Ref.Imp. [Im]"\n#---------',
            s[:, i - 1, j - 1].real,
            s[:, i - 1, j - 1].imag,
            [50] * 3,
            [0] * 3,
        )
        for (i, j), (c, s) in product(ENTRIES, NUMBERED)
    ),
    "older cst": "".join(
        cst_curve(f"   Frequency / GHz     S{i},{j} (C={c})/{part}\n----------", of(s[:, i - 1, j - 1]))
        for (part, of), (i, j), (c, s) in product(
            [("abs,linear", abs), ("arg,degrees", lambda v: np.angle(v, deg=True))], ENTRIES, NUMBERED
        )
    ),
    "hfss rows": '"R [kOhm]","C []","Freq [Hz]"'
    + each(',"dB(S({i},{j})) []","ang_deg(S({i},{j})) [deg]"')
    + "\n"
    + "".join(rows(s, db, ",", ",", "1,{c},{f:g},{cells}\n", c=c) for c, s in NUMBERED),
    "hfss columns": '"Freq [Hz]"'
    + "".join(
        f",\"{part}(S({i},{j})) [] - R='1kOhm' C='{c}'\"" for c, (i, j), part in product((1, 2), ENTRIES, ("re", "im"))
    )
    + "\n"
    + "".join(
        f"{f:g},{cells(a, ri, ',', ',')},{cells(b, ri, ',', ',')}\n" for f, a, b in zip(FREQUENCY, *STATES, strict=True)
    ),
}
