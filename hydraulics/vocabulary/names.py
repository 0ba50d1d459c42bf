"""What quantities are called. A name matches with its words in any order, or their synonyms."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from hydraulics.vocabulary.spelling import plain, spellings

_SYNONYMS = spellings(
    {
        "flow": "q,vazão,vazões,caudal,caudales,gasto,flujo,fluxo,flows,flowrate,capacity,"
        "capacidade,capacidad,portata",
        "head": "h,altura,alturas,alt,carga,heads,hm,hman,hmt,amt,adt,cdt,tdh,cabeza,prevalenza",
        "manometric": "manométrica,manométricas,manométrico,man,manom,mano",
        "total": "tot,totais,totales",
        "dynamic": "dinâmica,dinámico,dyn,din",
        "differential": "diferencial,diff,dif",
        "pressure": "pressão,presión,press,pres",
        "efficiency": "eta,etas,effs,eff,effy,effic,efic,rend,rendimento,rendimiento,eficiência",
        "power": "pot,potência,pwr,potenza",
        "shaft": "eixo,eje",
        "hydraulic": "hidráulica,hidráulico,hyd",
        "electric": "electrical,elétrica,eléctrica,elec,elét",
        "input": "entrada",
        "rated": "nominal,nom,rating,nameplate,placa",
        "installed": "instalada,instalado",
        "speed": "rotação,rotações,rotación,velocidade,velocidad,revoluciones,rot,giro,rotation",
        "diameter": "diâmetro,diam,dia,diameters",
        "impeller": "rotor,rotores,impulsor,rodete,impelidor,imp,impellor,impellers",
        "stages": "stage,estágios,estágio,estag,etapas,etapa",
        "number": "no,nr,nro,num,número,n,count",
        "quantity": "qty,quantidade,qtd,qtde,quant,qte,cantidad,cant",
        "pump": "bomba,bombas,pumps,motobomba,motobombas,electrobomba,eletrobomba",
        "model": "modelo,mod,modelos,models,modello",
        "family": "família",
        "name": "nome,nombre",
        "code": "código,cod",
        "manufacturer": "fabricante,fabricantes,marca,maker,make,brand,vendor,mfr,mfg",
        "type": "tipo",
        "max": "maximum,máxima,máximo,highest",
        "min": "minimum,mínima,mínimo,lowest,smallest",
        "required": "requerido,requerida,req,reqd,requer,necessária,necessário,necesario",
        "available": "disponível,disponible,disp,avail",
        "suction": "sucção,succión,aspiración,aspiração,suc,inlet",
        "discharge": "recalque,descarga,impulsión,outlet,saída,salida,delivery",
        "nozzle": "bocal,boca,flange,conexão,conexión,connection,bitola,dn,port",
        "size": "tamanho,tamaño",
        "temperature": "temp,temperatura",
        "density": "densidade,densidad,dens,rho",
        "specific": "específica,específico,spec,sp,esp",
        "gravity": "gravidade,gravedad,gr,grav",
        "relative": "relativa,rel",
        "viscosity": "viscosidade,viscosidad,visc",
        "kinematic": "cinemática,kin,cin",
        "liquid": "líquido,fluid,fluido,produto,producto,product,medium,meio",
        "solids": "sólidos,sólido,solid,partículas,particles,particle",
        "static": "estática,estático,geométrica,geométrico,geométric,geom,geodésica",
        "operating": "operação,operación,oper,op,operation,operacional,trabalho,trabajo,working,"
        "running,operando,operantes,funcionamento,funcionamiento",
        "design": "projeto,diseño,proyecto,proj",
        "pumping": "bombeamento,bombeo,bombeado,bombeada,pumped",
        "standby": "reserva,reservas,spare,respaldo,backup",
        "frequency": "frequência,frecuencia,freq",
        "poles": "polos,pole",
        "vapor": "vapour,vap",
        "value": "valor",
        "curve": "curva",
        "each": "cada,unitária",
        "well": "poço,pozo,borehole",
        "level": "nível,cota,elevation",
        "depth": "profundidade,profundidad,prof",
        "length": "comprimento,compr,longitud,extensão",
        "pipe": "tubo,tubulação,tubería,piping,adutora,pipeline",
        "riser": "edutor,edutora,coluna,columna",
        "measured": "medida,medido",
        "hours": "horas",
        "rate": "",
        "rpm": "rpms",
        "npshr": "",
        "npsh": "",
        "trim": "",
        "cost": "custo,costo,coste",
    }
)
_PLURALS = (("s", ""), ("es", ""), ("ies", "y"), ("oes", "ao"))
_MOST_WORDS = 10


class Glossary:
    """The names that one kind of document uses."""

    def __init__(self, names: dict[str, str], fillers: str, others: dict[str, str]) -> None:
        """`names` gives each quantity's names, between commas. `fillers` are words to ignore.

        `others` gives what else a name can mean, where the unit beside it rules out the first.
        """
        self._given = names, fillers, others
        self.spellings = spellings(names)
        self._by_words = {
            _concepts(plain(name).split()): quantity
            for quantity, listed in names.items()
            for name in (quantity, *listed.split(","))
        }
        self._fillers = _concepts(plain(fillers).split())
        self._others = {_concepts(plain(name).split()): q.split() for name, q in others.items()}

    def extended(self, more: dict[str, str]) -> "Glossary":
        """A glossary with these names too."""
        names, fillers, others = self._given
        joined = {q: f"{names[q]},{more[q]}" for q in names.keys() & more}
        return Glossary(names | more | joined, fillers, others)

    def meanings(self, words: Sequence[str]) -> list[str]:
        """The quantity that plain words name, then those that another unit would make of it."""
        if not 0 < len(words) <= _MOST_WORDS:
            return []
        concepts = _concepts(words)
        if quantity := self.spellings.get("".join(words)):
            return [quantity, *self._others.get(concepts, ())]
        idle = sorted(concepts & self._fillers)
        for count in range(min(len(idle) + 1, len(concepts))):
            for dropped in combinations(idle, count):
                if quantity := self._by_words.get(rest := concepts.difference(dropped)):
                    return [quantity, *self._others.get(rest, ())]
        return []


def _concepts(words: Iterable[str]) -> frozenset[str]:
    return frozenset(_SYNONYMS.get(word) or _of_plural(word) or word for word in words)


def _of_plural(word: str) -> str | None:
    """`efficiencies`, `pressões`, `presiones`. Not of a short word: `dias` is no `dia`."""
    singulars = (word.removesuffix(end) + own for end, own in _PLURALS if word.endswith(end))
    return next((_SYNONYMS[one] for one in singulars if len(one) > 3 and one in _SYNONYMS), None)


def names_impeller(text: str) -> bool:
    """Whether the text says impeller: a bare `Ø` may be a body's, a well's or a nozzle's."""
    return not _concepts(plain(text).split()).isdisjoint(("impeller", "trim", "wheel", "d2"))


_FLOW = (
    "flow,q,vazão,caudal,gasto,flujo,capacity,capacidade,capacidad,flow rate,vazão volumétrica,"
    "volume flow,volumetric flow,caudal volumétrico,volume flow rate,volumetric flow rate,qv,"
    "water flow,vazão de água,caudal de agua,"
    "discharge,delivery,discharge rate,discharge flow,delivery rate"
)
_HEAD = (
    "head,h,altura,hm,hman,hmt,amt,adt,tdh,carga,alt,altura manométrica,altura man,total head,"
    "altura manométrica total,altura total,total dynamic head,altura de elevação,"
    "altura de elevación,differential head,pressure head,developed head,delta h,"
    "hb,pumping head,total lift"
)
_PRESSURE = "pressão,presión,differential pressure,pressure rise,delta p,dp"
_FILLERS = "pump total manometric dynamic differential value name "
# Of a family, which a catalogue states and a schedule asks for.
FAMILY_NAMES = {
    "impeller_type": "tipo de rotor,tipo de impulsor,tipo de rodete",
    "published_diameters_only": "somente diâmetros publicados,apenas diâmetros publicados,"
    "solo diámetros publicados",
    "pump_type": "tipo de bomba,construction type,tipo construtivo",
}

# What curves and charts name. `catalog.attributes` adds the columns that only a catalogue has.
CATALOGUE = Glossary(
    {
        "manufacturer": "fabricante,marca,maker,make,brand,vendor,manufacturer name",
        "family": "família,modelo,mod,model,bomba,pump,modelo da bomba,pump model,family name,"
        "model name,nome da família,nome do modelo,pump name,model number,model code,model id,"
        "pump id,pump number,pump model number,pump code,model type,designation,designação,"
        "denominación",
        "series": "série,linha,línea",
        "name": "nome,nombre",
        "speed_rpm": "speed,rpm,rotação,rotações,velocidade,velocidad,rotación,revoluciones,n,"
        "rotational speed,rated speed,pump speed,motor speed,shaft speed,operating speed,"
        "motor rpm,rated rpm,n rpm,measured speed,test speed,actual speed,rotação de ensaio,"
        "rotação de teste,rotação real,velocidad de ensayo,velocidad de prueba,"
        "measured rpm,test rpm",
        "diameter_mm": "diameter,diâmetro,diam,dia,d,d2,rotor,impeller,impulsor,rodete,impelidor,"
        "diâmetro do rotor,d rotor,impeller diameter,impeller dia,impeller size,rotor diameter,"
        "trim,impeller trim,trim diameter,impeller od,impeller d2,diameter d2,diameter d,"
        "impeller trim diameter,wheel diameter,impeller outer diameter,diâmetro externo do rotor",
        "stages": "stage,estágios,estágio,etapas,number of stages,quantity of stages",
        "flow_m3h": f"{_FLOW},flow points,flow data,pontos de vazão,puntos de caudal",
        "head_m": f"{_HEAD},discharge head,head points,head data,pontos de altura,puntos de altura",
        "pressure": f"{_PRESSURE},discharge pressure",
        "efficiency_pct": "efficiency,eff,effic,eta,rendimento,rend,rendimiento,eficiência,efic,"
        "pump efficiency,hydraulic efficiency,eta p",
        "overall_efficiency_pct": "overall efficiency,total efficiency,global efficiency,"
        "wire to water efficiency,wire to water,rendimento do conjunto,pump motor efficiency",
        "power_kw": "power,p,p2,potência,pot,shaft power,potência no eixo,bhp,power p2,power p,"
        "potência absorvida,potência consumida,potencia absorbida,potencia al eje,brake power,"
        "absorbed power,required power,mechanical power,potência mecânica,brake horsepower,"
        "potência absorvida p2,potencia absorbida p2,absorbed power p2,"
        "shaft power p2,pump power input,power bhp,potencia al freno,pabs,p abs,shaft p",
        "input_power_kw": "p1,power p1,input power,input power p1,electric power,input p1,input,"
        "electric power p1,electric input power,motor input power,motor input,motor power p1,"
        "power consumption,power consumption p1,consumo,consumo elétrico,potência da rede,"
        "potência consumida p1,potência absorvida p1,potencia absorbida p1,absorbed power p1,"
        "potência elétrica consumida,potência elétrica absorvida,potência ativa,wire power",
        "npshr_m": "npshr,npsh,npsh3,npsh req,npsh requerido,npsh required,required npsh,anpa,"
        "npshreq,npsh r,cnps,cnpsr,anpar,required npshr",
        "shutoff_head_m": "shutoff head,shut off head,shutoff,shut off,max head,hmax,h0,"
        "head at zero flow,closed valve head,altura máxima sem vazão,pressão máxima sem vazão,"
        "altura sem vazão,pressão sem vazão,altura com vazão nula,altura a caudal cero,"
        "altura a válvula cerrada,altura de cierre,shut off pressure,shutoff pressure,"
        "presión al cierre,altura al cierre,pressão máxima s vazão,altura máxima s vazão,"
        "shut off h,head at shut off,head at shutoff,vazão zero,vazão nula,pressão de shut off",
        "factory_motor_cv": "factory motor,motor,motor de fábrica,potência do motor,motor power,"
        "rated power,motor rating,rated motor power,motor size,installed power,rated,rated p2,"
        "rated power p2,motor p2,motor power p2,installed motor power,installed motor,pn,p2n,"
        "motor output,rated output,driver,driver power,driver rating",
        "from_flow_m3h": "from flow,vazão inicial,caudal inicial,start flow,flow desde",
        "to_flow_m3h": "to flow,vazão final,end flow,max flow,qmax,flow hasta,vazão até",
    },
    fillers=_FILLERS + "curve",
    others={
        "n": "power_kw efficiency_pct",
        "p": "head_m",
        "discharge": "flow_m3h discharge_nozzle_mm",
        "rated": "speed_rpm",
        "motor": "speed_rpm",
    },
)

SCHEDULE = Glossary(
    {
        "tag": "etiqueta,identificação,identificación,código,code,id,equipamento,equipment,equipo,"
        "tag number,equipment number,equipment tag,equipment id,pump,pump number,mark,unit tag,"
        "bomba,pump no,bomba n,bomba no",
        "item": "linha,line,no,n,línea,item number,pos,posição",
        "reference": "referência,ref,descrição,description,descripción,serviço,service,servicio,"
        "aplicação,application,aplicación,service description,descrição do serviço",
        "quantity": "qty,quantidade,qtd,qtde,quant,qte",
        "flow_m3h": _FLOW,
        "flow_each_m3h": "flow each,flow each pump,unit flow",
        "head_m": _HEAD,
        "pressure": f"{_PRESSURE},p",
        "static_head_m": "static head,hg,hgeo,desnível,desnível geométrico,static lift",
        "npsha_m": "npsha,npshd,npsh,npsh disponível,npsh a,npsh d,npshdisp,available npsha",
        "frequency_hz": "frequency,frequência,hz,motor frequency,frequência da rede",
        "poles": "polos,number of poles,motor poles",
        "manufacturers": "manufacturer,fabricante,preferred manufacturer",
        "liquid": "fluid type,type of liquid,working fluid,duty fluid,pumped fluid,process fluid,"
        "service fluid,fluido de processo,fluido de proceso,fluido de serviço,fluido de servicio,"
        "fluid handled,liquid handled,fluido manejado,fluido a bombear,líquido a ser bombeado,"
        "fluido recalcado,fluido transportado,fluido circulante,system fluid,media,pumped media,"
        "fluid description,descrição do fluido,descripción del fluido,fluid name,substance,"
        "substância,sustancia",
        "head_loss_m": "head loss,total head loss,system head loss,friction loss,friction head,"
        "system loss,pressure loss,pressure drop,system pressure drop,perda de carga,"
        "perdas de carga,perda de pressão,queda de pressão,pérdida de carga,pérdidas de carga,"
        "pérdida de presión,caída de presión,head losses,perda de carga do sistema,hf",
        "min_running": "min running,min pumps running,min number of pumps running,"
        "min quantity running,min duty pumps,fewest running,fewest pumps running,pumps min running,"
        "mínimo de bombas ligadas,mínimo de bombas en servicio,mínimo de bombas en marcha",
        "temperature_c": "temperature,temperatura,temp,t,water temperature,temperatura da água,"
        "max temperature",
        "density_kg_m3": "density,massa específica,masa específica,peso específico,mass density,"
        "massa volúmica,specific weight",
        "specific_gravity": "sg,spgr,s.g.,relative density,specific density,specific gravity sg,"
        "relative density sg,density sg,dr,ge,rd",
        "viscosity_cst": "viscosity,kinematic viscosity,nu",
        "viscosity_cp": "mu,dynamic viscosity,absolute viscosity,viscosidade absoluta",
        "vapor_pressure_kpa": "vapor pressure,pv,pvap,tensão de vapor,tensión de vapor",
        "solids": "sólidos,sólidos em suspensão,suspended solids,sólidos en suspensión,"
        "sólidos suspensos,sólidos suspendidos,contains solids,com sólidos,con sólidos,"
        "with solids,solids present,presença de sólidos,presencia de sólidos,contém sólidos,"
        "contiene sólidos,solids in suspension,has solids,solids content,teor de sólidos,"
        "tss,sst,solids %,abrasive solids,sólidos abrasivos,total suspended solids",
        "solids_mm": "solids size,solids diameter,max solids size,max solids diameter,max solids,"
        "largest solid,maior sólido,passagem de sólidos,paso de sólidos,free passage,"
        "passagem livre,paso libre",
        "running": "duty,operativas,pumps running,duty pumps,bombas em operação,em operação,"
        "pumps min count,"
        "number of pumps running,number of duty pumps,bombas en servicio,quantity operating",
        "standby": "standby pumps,reserva,stand by,number of standby pumps,quantity standby",
        "configuration": "configuração,configuración,config,duty standby,operating standby,"
        "quantity duty standby,duty stand by,redundancy,redundância,esquema,number of pumps,"
        "pumps,bombas",
        "arrangement": "associação,arranjo,asociación,arreglo,disposición,disposição",
        "casing_mm": "casing,well casing,well diameter,casing diameter,revestimento,ademe,"
        "diâmetro do revestimento,revestimento do poço,well casing diameter,casing bore",
        "fire_pump": "bomba de incêndio,incêndio,contra incendio,bomba contra incendio,fire",
        "min_flow_pct": "min flow",
        "altitude_m": "altitude,altitud,site altitude,site elevation,altitude do local",
        "ambient_temperature_c": "ambient temperature,temperatura ambiente,temp ambiente",
        "motor_list": "lista de motores",
        "voltage_v": "voltage,tensão,tensión,voltagem,voltaje,motor voltage,tensão do motor,"
        "tensión del motor,supply voltage,power supply,alimentação,alimentación,tensão da rede,"
        "alimentação elétrica,alimentación eléctrica,electrical supply,rede elétrica",
        "phases": "phase,fases,fase,number of phases,número de fases,motor phases",
        "static_level_m": "static level,static water level,ne,swl",
        "dynamic_level_m": "dynamic level,dynamic water level,pumping level,pumping water level,"
        "nd,dwl,pwl",
        "setting_depth_m": "setting depth,pump depth,pump setting,installation depth,"
        "profundidade de instalação,profundidad de instalación,profundidade do crivo,"
        "profundidad de colocación",
        "starts_per_hour": "starts h,starts an hour,max starts per hour,partidas por hora,"
        "partidas h,arranques por hora,arranques h,número de partidas por hora",
        "inflow_m3h": "inflow,average inflow,vazão afluente,vazão média afluente,caudal afluente,"
        "caudal medio afluente",
        "plan_area_m2": "plan area,wet well area,sump area,área do poço,área do poço de sucção,"
        "área do poço úmido,área em planta,área del cárcamo",
        "suction_lift_m": "suction lift,altura de sucção,static suction lift,desnível de sucção,"
        "altura geométrica de sucção",
        "suction_length_m": "suction length,suction pipe length",
        "suction_nominal_mm": "suction dn,suction pipe dn,suction pipe size,suction pipe diameter",
        "riser_material": "riser pipe material",
        "riser_nominal_mm": "riser dn,riser size,riser diameter,riser pipe dn,riser pipe diameter",
        "pipe_material": "discharge pipe material",
        "pipe_length_m": "pipe length,discharge length,discharge pipe length",
        "pipe_nominal_mm": "pipe dn,pipe size,pipe diameter,discharge dn,discharge pipe dn,"
        "discharge pipe size,discharge pipe diameter",
        "outlet_level_m": "outlet level,altura de recalque,altura estática de recalque,"
        "desnível de recalque,cota de entrega,delivery height,discharge height,"
        "cota do ponto de consumo",
        # By synonyms these two are one name, which their own spellings tell apart.
        "outlet_pressure_bar": "outlet pressure,pressão na saída,pressão de saída,"
        "presión de salida,presión en la salida,required outlet pressure,residual pressure,"
        "pressão requerida na saída,pressão necessária na saída,sprinkler pressure,"
        "pressão no aspersor,presión en el aspersor,pressão no ponto de uso,"
        "pressão de serviço,presión de servicio,service pressure",
        "discharge_pressure_bar": "discharge pressure,pressão no recalque,discharge gauge,"
        "manômetro de recalque,manómetro de descarga,measured discharge pressure",
        "suction_pressure_bar": "suction pressure,pressão na sucção,suction gauge,"
        "manômetro de sucção,manovacuômetro,measured suction pressure",
        "suction_bore_mm": "suction bore,suction diameter,diâmetro interno da sucção",
        "discharge_bore_mm": "discharge bore,discharge diameter,diâmetro interno do recalque",
        "gauge_height_m": "gauge height,height between gauges,desnível entre manômetros,"
        "altura entre manômetros,desnível entre os manômetros,altura entre os manômetros",
        "measured_flow_m3h": "measured flow",
        "input_power_kw": "input power,electric power,measured power,electric input power,p1,"
        "measured electric power,potência ativa,potencia activa,active power,"
        "potência elétrica consumida",
        "motor_efficiency_pct": "motor efficiency",
        "valve_loss_m": "valve loss,perda na válvula,pérdida en la válvula",
        "hours_per_year": "hours year,hours a year,horas por ano,annual hours,horas anuais,"
        "horas anuales,horas al año,h ano,h year,operating hours,hours",
        "hours_per_day": "hours day,hours a day,horas por dia,horas diárias,horas al día,"
        "daily hours,h dia,h day",
        "tariff_per_kwh": "tariff,tarifa,energy tariff,tarifa de energia,energy price,"
        "preço da energia,precio de la energía,tarifa rs kwh",
        "installing": "installing cost,installation cost,custo de instalação,costo de instalación",
        **FAMILY_NAMES,
    },
    fillers=_FILLERS + "design rated required duty operating pumping liquid normal process "
    "processo proceso service serviço servicio",
    others={
        "viscosity": "viscosity_cp",
        "dynamic viscosity": "viscosity_cst",
        "kinematic viscosity": "viscosity_cp",
        "specific gravity": "density_kg_m3",
        "solids": "solids_mm",
    },
)
