"""The names of the months in European languages, and their usual abbreviations."""

import unicodedata
from collections.abc import Iterable

# The months in order, parted by commas. Each has its names, in the cases that dates use, and its
# abbreviations.
_LANGUAGES = {
    "English": "january jan, february feb, march mar, april apr, may, june jun, july jul, "
    "august aug, september sept sep, october oct, november nov, december dec",
    "German": "januar jänner jan jän, februar feber febr feb, märz maerz mär mrz, april apr, mai, "
    "juni jun, juli jul, august aug, september sept sep, oktober okt, november nov, dezember dez",
    "French": "janvier janv jan, février févr fév, mars mar, avril avr, mai, juin, juillet juil "
    "juill, août aoû, septembre sept sep, octobre oct, novembre nov, décembre déc",
    "Spanish": "enero ene, febrero feb, marzo mar mzo, abril abr, mayo may, junio jun, julio jul, "
    "agosto ago, septiembre setiembre sept sep set, octubre oct, noviembre nov, diciembre dic",
    "Catalan": "gener gen, febrer febr feb, març mar, abril abr, maig, juny, juliol jul, "
    "agost ag, setembre set, octubre oct, novembre nov, desembre des",
    "Italian": "gennaio gen genn, febbraio feb febbr, marzo mar, aprile apr, maggio mag magg, "
    "giugno giu, luglio lug, agosto ago, settembre set sett, ottobre ott, novembre nov, "
    "dicembre dic",
    "Portuguese": "janeiro jan, fevereiro fev, março mar, abril abr, maio mai, junho jun, "
    "julho jul, agosto ago, setembro set, outubro out, novembro nov, dezembro dez",
    "Romanian": "ianuarie ian, februarie feb, martie mar, aprilie apr, mai, iunie iun, iulie iul, "
    "august aug, septembrie sept sep, octombrie oct, noiembrie nov noi, decembrie dec",
    "Dutch": "januari jan, februari febr feb, maart mrt maa, april apr, mei, juni jun, juli jul, "
    "augustus aug, september sept sep, oktober okt, november nov, december dec",
    "Danish, Norwegian and Swedish": "januar januari jan, februar februari febr feb, marts mars "
    "mar, april apr, maj mai, juni jun, juli jul, august augusti aug, september sept sep, "
    "oktober okt, november nov, december desember dec des",
    "Icelandic": "janúar jan, febrúar feb, mars mar, apríl apr, maí, júní jún, júlí júl, "
    "ágúst ágú, september sep, október okt, nóvember nóv, desember des",
    "Finnish": ", ".join(
        f"{stem} {stem}k {stem}kuu {stem}kuuta"
        for stem in (
            *("tammi", "helmi", "maalis", "huhti", "touko", "kesä"),
            *("heinä", "elo", "syys", "loka", "marras", "joulu"),
        )
    ),
    "Polish": "styczeń stycznia sty, luty lutego lut, marzec marca mar, kwiecień kwietnia kwi, "
    "maj maja, czerwiec czerwca cze, lipiec lipca lip, sierpień sierpnia sie, "
    "wrzesień września wrz, październik października paź, listopad listopada lis, "
    "grudzień grudnia gru",
    "Czech": "leden ledna led, únor února úno, březen března bře, duben dubna dub, "
    "květen května kvě, červen června čvn, červenec července čvc, srpen srpna srp, září zář, "
    "říjen října říj, listopad listopadu lis, prosinec prosince pro",
    "Slovak": "január januára jan, február februára feb, marec marca mar, apríl apríla apr, "
    "máj mája, jún júna, júl júla, august augusta aug, september septembra sep, "
    "október októbra okt, november novembra nov, december decembra dec",
    "Slovene": "januar januarja jan, februar februarja feb, marec marca mar, april aprila apr, "
    "maj maja, junij junija jun, julij julija jul, avgust avgusta avg, september septembra sep, "
    "oktober oktobra okt, november novembra nov, december decembra dec",
    "Croatian": "siječanj siječnja sij, veljača veljače velj vlj, ožujak ožujka ožu, "
    "travanj travnja tra, svibanj svibnja svi, lipanj lipnja lip, srpanj srpnja srp, "
    "kolovoz kolovoza kol, rujan rujna ruj, listopad listopada lis, "
    "studeni studenog studenoga stu, prosinac prosinca pro",
    "Hungarian": "január jan, február febr feb, március márc, április ápr, május máj, június jún, "
    "július júl, augusztus aug, szeptember szept, október okt, november nov, december dec",
    "Turkish": "ocak oca, şubat şub, mart mar, nisan nis, mayis may, haziran haz, temmuz tem, "
    "ağustos ağu, eylül eyl, ekim eki, kasim kas, aralik ara",
}


def plain(word: str) -> str:
    """A word in lower case and without accents, which capitals and old programs often lack."""
    letters = unicodedata.normalize("NFKD", word.upper().lower())  # Turkish has two kinds of i
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _meanings() -> dict[str, dict[str, int]]:
    found: dict[str, dict[str, int]] = {}
    for language, months in _LANGUAGES.items():
        for number, spellings in enumerate(plain(months).split(","), start=1):
            for spelling in spellings.split():
                found.setdefault(spelling, {})[language] = number
    return found


_MEANINGS = _meanings()  # by plain spelling, the month that it is in each language that has it
ENGLISH = [month.split()[0] for month in _LANGUAGES["English"].split(",")]
# Such as listopad, which is November in Polish and Czech but October in Croatian.
AMBIGUOUS = frozenset(word for word, months in _MEANINGS.items() if len(set(months.values())) > 1)


def month_named(word: str, beside: Iterable[str] = ()) -> int | None:
    """The number of the month that a word names, or None if it names none or may name two.

    Only the languages that also have all the months' names `beside` it are considered.
    """
    months = _MEANINGS.get(plain(word), {})
    languages = set(months).intersection(*(_MEANINGS.get(plain(w), months) for w in beside))
    numbers = {months[language] for language in languages}
    return numbers.pop() if len(numbers) == 1 else None
