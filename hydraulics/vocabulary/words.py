"""Words that stand in cells: choices, yes and no, and the marks for no value."""

from hydraulics.vocabulary.spelling import spellings

_YES_NO = spellings(
    {"true": "yes,y,sim,s,sí,x,1,verdadeiro,verdadero", "false": "no,n,não,0,falso"}
)
FLAGS = {spelling: name == "true" for spelling, name in _YES_NO.items()}
PRESENCE = {
    spelling: name == "with"
    for spelling, name in spellings(
        {
            "with": "com,con,com sólidos,con sólidos,with solids,present,presente,presentes",
            "without": "sem,sin,sem sólidos,sin sólidos,no solids,nenhum,ninguno,isento,ausente",
        }
    ).items()
}
KINDS = spellings(
    {"radial": "", "mixed": "mixed flow,misto,mista,fluxo misto,mixto,semiaxial", "axial": ""}
)
IMPELLER_TYPES = spellings(
    {
        "closed": "fechado,cerrado,enclosed",
        "semi-open": "semiaberto,semiabierto",
        "open": "aberto,abierto",
    }
)
PUMP_TYPES = spellings(
    {
        "end-suction": "sucção axial,succión axial,aspiración axial,normalizada",
        "split-case": "bipartida,carcaça bipartida,carcasa partida,cámara partida,split casing",
        "inline": "em linha,en línea,vertical inline",
        "multistage": "multiestágio,multiestágios,multietapa,multietapas,multicelular",
        "self-priming": "autoescorvante,autoaspirante,autocebante",
        "peripheral": "periférica",
        "borehole": "submersa,poço,poço profundo,pozo profundo,deep well,submersa de poço",
        "submersible": "submersível,sumergible",
        "vertical-turbine": "turbina vertical,vertical tipo turbina",
    }
)
PHASES = spellings(
    {
        "1": "1~,1ph,1f,1 phase,1 fase,single,single-phase,mono,monofásico,monofásica",
        "3": "3~,3ph,3f,3 phase,3 fases,three,three-phase,tri,trif,trifásico,trifásica",
    }
)
PIPE_MATERIALS = spellings(
    {
        "steel": "aço,acero,aço galvanizado,acero galvanizado,galvanised steel,galvanized steel,"
        "galvanizado,ferro galvanizado,hierro galvanizado",
        "steel-sch40": "aço-carbono,acero al carbono,carbon steel,sch 40,schedule 40",
        "ductile-iron": "ferro dúctil,ferro fundido dúctil,hierro dúctil,fundición dúctil",
        "hdpe": "pead,polietileno,polyethylene,pe 100",
        "pvc-pba": "pba",
        "pvc-defofo": "defofo",
        "pvc-irrigation-40": "pvc pn 40,pn 40",
        "pvc-irrigation-80": "pvc pn 80,pn 80",
    }
)
ARRANGEMENTS = spellings({"parallel": "paralelo,in parallel", "series": "série,in series"})

NO_VALUE = {"", "n/a", "n/d", "n.a.", "n.d.", "na", "nd", "s/d", "null", "none", "#n/a", "#n/d"}
NO_VALUE |= {"nan"}
DITTO = {"idem", "Idem", "IDEM", "id.", "ditto", '"', "”", "″", "〃"}
SUMMARIES = {"total", "totais", "totals", "totales", "soma", "suma", "sum", "media", "average"}
ALL_DIAMETERS = {"all", "todos", "todas"}
