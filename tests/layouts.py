"""One simulated sample, saved in any of a great many layouts. Nothing here knows how the reader works."""

import csv
import datetime as dt
import random
from collections import Counter

import openpyxl

from workbench import InputError, lengths

WIDTH = 2
# The reader has no word of the last two languages.
WORDS = {
    "en": "Length|Size class|Lower limit|Date|Year|Month|Count|Total|Sex|Length frequencies of pacu|Source: our notes",
    "pt": "Comprimento|Classe|Limite inferior|Data|Ano|Mês|Nº|Soma|Sexo|Biometria do rio Cuiabá|Fonte: dados de campo",
    "es": "Talla|Intervalo|Límite inferior|Fecha|Año|Mes|Frecuencia|Suma|Sexo|Muestreo de tallas|Nota: datos propios",
    "fr": "Taille|Classe|Borne inférieure|Jour de pêche|Année|Mois|Effectif|Somme|Sexe|Mesures au port|Source : nous",
    "de": "Länge|Klasse|Länge von|Datum|Jahr|Monat|Anzahl|Gesamt|Geschlecht|Proben vom See|Quelle: eigene Daten",
    "fi": "Pituus|Luokka|Alaraja|Päivä|Vuosi|Kuukausi|Lukumäärä|Yhteensä|Sukupuoli|Kalojen mittaukset|Lähde: omat",
    "sw": "Urefu|Kundi|Chini|Tarehe|Mwaka|Mwezi|Idadi|Jumla|Jinsia|Vipimo vya samaki|Chanzo: utafiti wetu",
}
NAMES = ("length", "class", "lower", "date", "year", "month", "count", "total", "sex", "title", "note")
MONTHS = {
    "en": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "pt": "jan fev mar abr mai jun jul ago set out nov dez",
    "es": "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "fr": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "de": "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez",
}
SHAPES = ("fish", "tallies", "wide", "two rows", "by sex", "transposed", "columns of lengths", "rows of lengths")


def sample(chance):
    """Each fish's date, length to the mm, and sex."""
    first, fish = chance.randrange(12), []
    for step in range(chance.randint(4, 9)):
        day = dt.datetime(2019 + (first + step) // 12, (first + step) % 12 + 1, 15)
        for _ in range(chance.randint(40, 90)):
            mode = chance.choices([14 + step, 27 + step / 2, 36], [5, 3, 1])[0]
            fish.append((day, round(max(chance.gauss(mode, 0.1 * mode), 8.1), 1), chance.choice("FM")))
    return fish


def tally(fish):
    return Counter((day.year, day.month, int(length // WIDTH * WIDTH)) for day, length, _ in fish)


class Layout:
    def __init__(self, seed):
        self.chance = pick = random.Random(seed)
        self.fish, self.language, self.shape = sample(pick), pick.choice(list(WORDS)), pick.choice(SHAPES)
        self.word = dict(zip(NAMES, WORDS[self.language].split("|"), strict=True))
        self.format = pick.choice([",", ";", "\t", "xlsx"])
        self.unit, self.unit_place = pick.choice(["cm", "cm", "mm"]), pick.choice(["heading", "heading", "title"])
        self.classes = pick.choice(["middle", "lower", "{}-{}", "[{};{})", "{} |- {}"])
        self.dates = pick.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y_%m_%d", "%m/%Y", "name", "cell"])
        self.extras = {one for one in ("title", "note", "totals", "margin", "numbers", "apart") if pick.random() < 0.35}
        self.files = pick.choice([1, 1, 1, 2, 3])
        if self.shape == "transposed" and self.classes == "lower":
            self.classes = "middle"  # nothing there could say that they are lower limits

    def __repr__(self):
        return str({name: value for name, value in vars(self).items() if name not in ("chance", "fish", "word")})

    def date(self, day):
        if self.dates == "name" and self.language in MONTHS:
            return f"{MONTHS[self.language].split()[day.month - 1]}/{day:%y}"
        return day if self.dates == "cell" else day.strftime("%Y-%m" if self.dates == "name" else self.dates)

    def month(self, day):
        is_named = self.language in MONTHS and self.dates in ("name", "%m/%Y", "cell")
        return MONTHS[self.language].split()[day.month - 1] if is_named else day.month

    def size(self, cm):
        return round(10 * cm) if self.unit == "mm" else cm

    def label(self, lower):
        if self.classes in ("middle", "lower"):
            return self.size(lower + (WIDTH // 2 if self.classes == "middle" else 0))
        return self.classes.format(self.size(lower), self.size(lower + WIDTH))

    def heading(self, name):
        name = "lower" if name == "class" and self.classes == "lower" else name
        name = self.chance.choice(["length", "class"]) if name == "class" else name
        return f"{self.word[name]} ({self.unit})" if self.unit_place == "heading" else self.word[name]

    def when(self, day=None):
        if "apart" in self.extras:
            return [day.year, self.month(day)] if day else [self.word["year"], self.word["month"]]
        return [self.date(day)] if day else [self.word["date"]]

    def rows(self, fish):
        """The headings, the body, and the first column that totals would add up."""
        days, counts = sorted({day for day, *_ in fish}), tally(fish)
        lowers = range(min(key[2] for key in counts), max(key[2] for key in counts) + 1, WIDTH)

        def count(day, lower, among=counts):
            return among[day.year, day.month, lower]

        if self.shape == "fish":
            head = [*self.when(), self.word["sex"], self.heading("length")]
            return [head], [[*self.when(day), sex, self.size(length)] for day, length, sex in fish], None
        if self.shape == "tallies":
            body = [[*self.when(day), self.label(lower), count(day, lower)] for day in days for lower in lowers]
            body = [row for row in body if row[-1] or "margin" in self.extras]
            if self.chance.random() < 0.3:
                self.chance.shuffle(body)
            return [[*self.when(), self.heading("class"), self.word["count"]]], body, len(body[0]) - 1
        if self.shape == "transposed":
            body = [[*self.when(day), *(count(day, lower) for lower in lowers)] for day in days]
            return [[*self.when(), *map(self.label, lowers)]], body, len(self.when())
        if self.shape.endswith("of lengths"):
            runs = [[self.date(day), *(self.size(one[1]) for one in fish if one[0] == day)] for day in days]
            if self.shape.startswith("rows"):
                return [], runs, None
            grid = [[run[at] if at < len(run) else None for run in runs] for at in range(max(map(len, runs)))]
            return grid[:1], grid[1:], None
        if self.shape == "by sex":
            parts = [tally(one for one in fish if one[2] == sex) for sex in "FM"]
            head = [[None, *(cell for day in days for cell in (self.date(day), None))]]
            head.append([self.heading("class"), *"FM" * len(days)])
            cells = [[count(day, lower, part) for day in days for part in parts] for lower in lowers]
        else:
            head = [[self.heading("class"), *map(self.date, days)]]
            cells = [[count(day, lower) or self.chance.choice([0, 0, None]) for day in days] for lower in lowers]
        if self.shape == "two rows":
            years = [day.year if day == days[0] or day.month == 1 else None for day in days]
            head = [[head[0][0], *years], [None, *map(self.month, days)]]
        return head, [[self.label(lower), *row] for lower, row in zip(lowers, cells, strict=True)], 1

    def grid(self, fish):
        head, body, first = self.rows(fish)
        if "totals" in self.extras and first:
            if len(body[0]) > first + 1:
                head[0] += [None] * (len(body[0]) - len(head[0])) + [self.word["total"]]
                body = [[*row, sum(filter(None, row[first:]))] for row in body]
            sums = [sum(filter(None, column)) for column in list(zip(*body, strict=True))[first:]]
            body.append([self.word["total"], *[None] * (first - 1), *sums])
        elif "numbers" in self.extras and self.shape in ("fish", "tallies", "columns of lengths"):
            head, body = [["#", *head[0]]], [[place, *row] for place, row in enumerate(body, start=1)]
        has_unit = self.unit_place == "heading" and self.shape != "transposed" and "of lengths" not in self.shape
        title = [[self.word["title"] + ("" if has_unit else f" ({self.unit})")], []]
        grid = [*(title if "title" in self.extras or not has_unit else []), *head, *body]
        grid += [[], [self.word["note"]]] if "note" in self.extras else []
        return [[], *([None, *row] for row in grid)] if "margin" in self.extras else grid

    def save(self, folder):
        days = sorted({day for day, *_ in self.fish})
        size, paths = max(-(-len(days) // self.files), 2), []
        cuts = [*range(0, len(days) - 1, size), len(days)]
        for place in range(len(cuts) - 1):
            grid = self.grid([one for one in self.fish if one[0] in days[cuts[place] : cuts[place + 1]]])
            paths.append(folder / f"part{place}.{'xlsx' if self.format == 'xlsx' else 'csv'}")
            (write_workbook if self.format == "xlsx" else self.write_text)(paths[-1], grid)
        return [str(path) for path in paths]

    def write_text(self, path, grid):
        def text(cell):
            if isinstance(cell, dt.datetime):
                return f"{cell:%Y-%m-%d}"
            return str(cell).replace(".", ",") if isinstance(cell, float) and self.format == ";" else cell

        with path.open("w", encoding=self.chance.choice(["utf-8", "utf-8-sig", "cp1252"]), newline="") as file:
            csv.writer(file, delimiter=self.format).writerows([list(map(text, row)) for row in grid])


def write_workbook(path, grid):
    book = openpyxl.Workbook()
    for row in grid:
        book.active.append(row)
    book.save(path)


def outcome(seed, folder):
    """One of "right", "right, with a question" and "answerable", or else "unanswerable", "wrong" or "refused"."""
    layout = Layout(seed)
    paths, truth = layout.save(folder), tally(layout.fish)
    found, questions = _read(paths, {})
    if not questions:
        return "right" if found == truth else "refused" if found is None else "wrong"
    if found == truth:
        return "right, with a question"
    return "answerable" if _is_answerable(paths, {}, questions, truth, 2 * len(paths) + 1) else "unanswerable"


def _read(paths, files):
    try:
        samples = lengths.frequencies(paths, files=files, width=WIDTH)
    except InputError as error:
        return None, [error.note] if error.note.level == "question" else []
    cells = samples.counts.stack()
    found = {(day.year, day.month, mid - WIDTH / 2): n for (mid, day), n in cells.items() if n and samples.dated}
    return found, [note for note in samples.notes if getattr(note, "level", "") == "question"]


def _is_answerable(paths, files, questions, truth, depth):
    for option in questions[0].options if questions and depth else []:
        name, more = questions[0].argument, dict(files)
        for path in paths if questions[0].file is None else [questions[0].file]:
            own = files.get(path, {})
            more[path] = own | {name: own.get(name, {}) | option if isinstance(option, dict) else option}
        found, further = _read(paths, more)
        if found == truth or _is_answerable(paths, more, further, truth, depth - 1):
            return True
    return False
