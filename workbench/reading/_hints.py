"""What the words of an unusual heading hint at. A hint is weighed with the shape of its column."""

import re
from functools import lru_cache
from typing import Any

from workbench.reading._source import plain

_FISH = r"(fish|peixes|peces|poissons|ind|indiv|individuos|individuals|individus|exemplares|ejemplares|specimens)"

# Any one word of the heading
_WORDS = {
    "length": r"\w*lengths?\w*|len|lng|compr\w*|comp|longitud|tallas?|tailles?|longueurs?|\w*(lange|laenge)\w*|lengte"
    r"|lunghezza|taglia|panjang|sizes?|tamanhos?|l|l[htsf]|c[tpf]|[tfs]l|ml|lmids?",
    "class": r"\w*class(es?|i)?|clases?|\w*klassen?|kelas|interval\w*|bins?|cc|faixas?|rangos?",
    "weight": r"weights?|wt|wgt|w|pesos?|poids|\w*gewicht|berat|mass[ae]?|masa",
    "age": r"ages?|idades?|edad(es)?|etaria|alter\w*|eta|leeftijd|umur",
    "mature": r"matur\w*|madur\w*|reife\w*",
    "immature": r"imm?atur\w*|inmadur\w*|unreif\w*",
    "cumulative": r"cum\w*|acum\w*|kumul\w*",
    "unit": r"units?|unidad\w*|unites?|einheit",
    "gear": r"gear|a?petrecho|arte|mesh|malha|malla",
    "not of the fish": r"mesh|malha|malla|maille|masche\w*|otol\w*|rad\w*|raio|girth|depth|prof\w*|width|largura|ancho"
    r"|height|altura|gonad\w*|liver|figado|stomach|estomago|head|cabeca|scale|escama|diam\w*|secchi|rain\w*|chuva"
    r"|level|nivel|cota|hook|anzol|net|rede|vessel|boat|barco|inf|linf|l50|sd|se",
    "lower": r"lower|low|from|min|lmin|inf|inferior|inferieure?|li|desde|von|unter\w*|start|bawah",
    "upper": r"upper|up|to|max|lmax|sup|superior|superieure?|ate|hasta|bis|ober\w*|end|atas",
    "limit": r"limits?|limites?|bornes?|bounds?|\w*grenze",
    "middle": r"mid\w*|lmids?|ml|cc|medio|centro|centre|center|marca|milieu|mitte\w*|\w*mitte|tengah",
    "standard": r"standard\w*|padrao|estandar|baku|sl|cp|ls",
    "fork": r"fork|furcal|horquilla|fourche|fl|cf|lf|lh",
    "catch": r"catch(es)?|landings?|land|captur\w*|desembar\w*|debarq\w*|prises|fang\w*|anlandung\w*|cattur\w*"
    r"|sbarc\w*|tangkapan|produ[ck]\w*|yield|harvest|ct|discards?|descart\w*",
    "effort": r"effort|eff|esforco|esfuerzo|\w*aufwand|sforzo|upaya",
    "index": r"[cl]pue\w*|index|indices?|indeks|survey",
    "spawners": r"\w*spawn\w*|ssb|^stock$|^s$|\w*desov\w*|reprodu[ct]+or\w*|parent\w*|adult\w*",
    "recruits": r"\w*recruit\w*|recs?|^r$|recrut\w*|reclut\w*",
    "error": r"se|cv|sd|errors?|erros?|errores",
    "total": r"totals?|totais|totale?s?|totaal|sum|soma|suma|somma|somme|summe|\w*gesamt|jumlah|somatorio",
}
# The whole heading
_WHOLE = {
    "year": r"years?|yr|yy(yy)?|anos?|anio|annee|an|jahr|anno|jaar|tahun",
    "month": r"months?|mes(es)?|mo|mon|mth|mois|monat|mese|maand|bulan",
    "day": r"day|dia|jour|giorno|dag|hari",
    "date": r"time|t|(\w+ )?(dates?|datas?|fechas?|datum|tanggal)( .*)?",
    "count": r"(n|no|nr|nro|nb|num|numero|numbers?|qtd|qtde|quant|quantidade|cantidad|counts?|f?freq|frequenc[ei]a?"
    rf"|frecuencia|frequenza|frekuensi|nombre|effectifs?|anzahl|aantal|fi|catch no)"
    rf"( (de |of |d )?{_FISH})?"
    r"( (caught|examined|measured|aged|sampled|capturados|examinados|medidos|absoluta))?"
    rf"|abundance|abundancia|(?!fish$|ind$){_FISH}",
    "species": r"species|especies?|especes?|specie|spesies|spp?|spec|taxon|taxa|fischart"
    r"|(species|especie|spp?|spec) ?(name|code|id|nome|codigo)|(cod|codigo|nome|code)( da| de)? (especie|espece|sp)"
    r"|(scientific|common|latin) ?name|(nome|nombre) (cientifico|comum|comun|popular|vulgar)",
    "fish": r"peixe|pez|fish",
    "id": r"((fish|peixe|pez|specimen|otolith|sample|amostra) ?)?(id|no|n|nr|num|number|numero|tag|code|codigo)"
    r"|indiv\w*|fish|peixe|specimen|exemplar|etiqueta|ordem|item|row",
    "sex": r"sex[oe]?|sesso|geschlecht|gender",
    "period": r"season|quarter|trimestre|periodo",
    "group": r"site|sitio|loc|location|local|localidade|localidad|lugar|station|estacao|estacion|ponto|area|zone|zona"
    r"|region|regiao|river|rio|lake|lago|reservoir|reservatorio|stock|gear|petrecho|apetrecho|arte|mesh|malha|malla"
    r"|fleet|frota|group|grupo|file",
    "remark": r"(obs|note|nota|comment|coment|remark|stage|estadio|estagio|other |record|collect|colet|reader).*",
}
_PATTERNS = {
    **{hint: re.compile(rf"(^| )({words})( |$)").search for hint, words in _WORDS.items()},
    **{hint: re.compile(whole).fullmatch for hint, whole in _WHOLE.items()},
}
TIMES = frozenset({"date", "year", "month", "day", "period"})


def words(title: Any) -> str:
    """As "spec code", from "specCode" or "Spec.Code"."""
    return " ".join(re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", str(title)))))


@lru_cache(4096)
def hints(title: Any) -> frozenset[str]:
    text = words(title)
    return frozenset(hint for hint, finds in _PATTERNS.items() if finds(text))


def kind_of_length(title: Any) -> str:
    """Whether it is "standard", "fork" or, as most are, "total"."""
    return next((kind for kind in ("standard", "fork") if kind in hints(title)), "total")
