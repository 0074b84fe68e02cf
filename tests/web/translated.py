"""Model-written sentence pairs in French and English, and bilingual files of them."""

from html import escape

from bilexweb.projects.models import Project
from bilexweb.runs.execution.workspace import workspace_of
from bilexweb.runs.models import Run

QUICK_RUN = {"method": "cognate", "term_count": 5, "encoder": False}


def _pairs(text):
    return [tuple(line.split(" | ")) for line in text.strip().splitlines()]


BOATS = _pairs("""
Le gouvernail du navire Aurora mesure 4 mètres. | The rudder of the ship Aurora measures 4 metres.
Le capitaine Martin inspecte la coque. | Captain Martin inspects the hull.
En 1998, une collision près de Brest a endommagé le gouvernail. | In 1998, a collision near Brest damaged the rudder.
La réparation a duré 37 jours. | The repair took 37 days.
La coque est en aluminium, un métal qui résiste à la corrosion. | The hull is aluminium, a metal that resists corrosion.
Le radar signale les obstacles. | The radar signals obstacles.
Le moteur diesel de 850 kilowatts est à l'arrière. | The diesel engine of 850 kilowatts is at the back.
Un câble hydraulique commande le gouvernail. | A hydraulic cable controls the rudder.
Les 120 passagers ont des cabines et un restaurant. | The 120 passengers have cabins and a restaurant.
La coque a 12 compartiments. | The hull has 12 compartments.
Le voyage de Dublin à Bilbao dure 29 heures. | The voyage from Dublin to Bilbao takes 29 hours.
Une inspection annuelle est obligatoire. | An annual inspection is compulsory.
""")
BEES = _pairs("""
Une ruche abrite 50000 abeilles. | A hive houses 50000 bees.
Keller observe la colonie depuis 2011 à Toulouse. | Keller has observed the colony since 2011 in Toulouse.
Le pollen contient des protéines. | Pollen contains proteins.
La température de la ruche reste stable, à 35 degrés. | The temperature of the hive stays stable, at 35 degrees.
Le parasite Varroa transmet un virus. | The Varroa parasite transmits a virus.
Le nectar devient du miel, riche en fructose et en glucose. | Nectar becomes honey, rich in fructose and glucose.
Les pesticides perturbent l'orientation. | Pesticides disturb orientation.
La production atteint 25 kilos par ruche. | Production reaches 25 kilos a hive.
Une danse indique la direction et la distance des fleurs. | A dance indicates the direction and the distance of flowers.
La larve se développe en 21 jours. | The larva develops in 21 days.
""")


def tmx(pairs):
    unit = '<tu><tuv xml:lang="fr-FR"><seg>{}</seg></tuv><tuv xml:lang="en-GB"><seg>{}</seg></tuv></tu>'
    body = "".join(unit.format(*map(escape, pair)) for pair in pairs)
    return f'<tmx version="1.4"><header srclang="fr-FR"/><body>{body}</body></tmx>'


def xliff(pairs):
    unit = '<trans-unit id="{}"><source>{}</source><target>{}</target></trans-unit>'
    body = "".join(unit.format(number, *map(escape, pair)) for number, pair in enumerate(pairs))
    return f'<xliff version="1.2"><file source-language="fr" target-language="en"><body>{body}</body></file></xliff>'


def po(pairs):
    entries = (f'msgid "{english}"\nmsgstr "{french}"\n' for french, english in pairs)
    return "\n".join(['msgid ""\nmsgstr "Language: fr\\n"\n', *entries])


def tsv(pairs):
    return "\n".join(map("\t".join, pairs))


def project_at(base):
    return Project.objects.get(pk=base.split("/")[1])


def upload_apart(owner, base, pairs, names):
    """As two ordinary documents. Gives their ids."""
    texts = (" ".join(side) for side in zip(*pairs, strict=True))
    jobs = [
        owner.upload(f"{base}documents/", name, text, language=code)
        for name, text, code in zip(names, texts, ("fr", "en"), strict=True)
    ]
    return [job["result"]["documents"][0] for job in jobs]


def pairs_in_use(base):
    """How many sentence pairs the current run works with."""
    return len(workspace_of(Run.objects.current(project_at(base))).task.sentence_pairs)
