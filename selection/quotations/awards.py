"""Award a bill's lines to offers, and withdraw an award."""

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.names import name_key
from selection.batches.buying import line_of
from selection.batches.locking import ConflictError, changing, claim_line, require_unchanged
from selection.batches.tags import TagFinder
from selection.models import Batch, QuotedPump
from selection.quotations.evaluation import evaluate
from selection.quotations.presenting import held_text
from selection.quotations.replies import no_such_tag
from selection.schema.quotations import AwardRequest, EvaluatedLine, EvaluatedQuote
from service.schemas import WHOLE_REQUEST, InputError


def award(batch: Batch, asked: AwardRequest, user: User, seen: int | None = None) -> list[int]:
    """The numbers of the lines awarded. Only who has `seen` an award may replace it."""
    if asked.tag is None:
        evaluate(batch)  # Its checks against the catalogue are cached, so the lock is held briefly.
    with changing(batch):
        chosen = _for_all(batch, asked) if asked.tag is None else [_for_one(batch, asked, seen)]
        for line, offer in chosen:
            claim_line(batch, line.line, seen).save()
            pumps = QuotedPump.of(batch).filter(line=line.line)
            pump = pumps.get(quotation=offer.offer_id, number=offer.offer_line)
            require_unchanged(pump.version, seen, _("this offer"))
            QuotedPump.objects.filter(pk__in=pumps.values("pk")).update(awarded_at=None)
            pump.awarded_at, pump.awarded_by = timezone.now(), user.get_username()
            pump.award_reason = asked.reason.strip()
            pump.save()
    return [line.line for line, _offer in chosen]


def _matching(line: EvaluatedLine, asked: AwardRequest) -> list[EvaluatedQuote]:
    return [
        offer
        for offer in line.offers
        if (asked.supplier is None or name_key(asked.supplier) == name_key(offer.supplier))
        and asked.offer_id in (None, offer.offer_id)
        and asked.offer_line in (None, offer.offer_line)
    ]


def _for_all(batch: Batch, asked: AwardRequest) -> list[tuple[EvaluatedLine, EvaluatedQuote]]:
    acceptable = [
        (line, offers[0])
        for line in evaluate(batch).lines
        if not line.awarded and (offers := _matching(line, asked)) and offers[0].acceptable
    ]
    if not acceptable:
        raise InputError({WHOLE_REQUEST: _("No line that is still open has an acceptable offer.")})
    chosen = [pair for pair in acceptable if not _needs_a_look(*pair, asked)]
    if not chosen:
        raise InputError({WHOLE_REQUEST: held_text([line for line, _offer in acceptable])})
    return chosen


def _needs_a_look(line: EvaluatedLine, offer: EvaluatedQuote, asked: AwardRequest) -> bool:
    """Once the buyer has named the supplier, the others' faulty rows change nothing."""
    if asked.supplier is None:
        return offer.is_in_doubt or bool(line.to_mend)
    return offer.is_in_doubt or offer.supplier in line.to_mend


def _for_one(
    batch: Batch, asked: AwardRequest, seen: int | None
) -> tuple[EvaluatedLine, EvaluatedQuote]:
    number = TagFinder(line.tag for line in batch.bill.lines).find(asked.tag or "")
    if not number:
        raise InputError({"tag": no_such_tag(asked.tag or "")})
    lines = evaluate(batch, {number}).lines
    if not (lines and (offers := _matching(lines[0], asked))):
        raise InputError({"supplier": _("This line has no such offer.")})
    if (earlier := lines[0].awarded) and earlier is not offers[0] and seen is None:
        message = _("This line has been awarded to {supplier}. Withdraw that award first.")
        raise ConflictError(message.format(supplier=earlier.supplier))
    if not (offers[0].acceptable or asked.reason.strip()):
        raise InputError({"reason": _("This offer is not acceptable. Say why it is awarded.")})
    return lines[0], offers[0]


def withdraw(batch: Batch, number: int, seen: int | None = None) -> None:
    with changing(batch):
        line_of(batch, number)
        claim_line(batch, number, seen).save()
        awarded = QuotedPump.of(batch).filter(line=number).values("pk")
        QuotedPump.objects.filter(pk__in=awarded).update(awarded_at=None)
