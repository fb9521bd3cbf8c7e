import { lifeYears, titleOf } from '../people/person-note';
import {
  joinDrawings,
  lineThrough,
  middleOf,
  moved,
  shifted,
  type Drawing,
  type Line,
  type PersonCard,
} from './drawing';
import type { Ancestor, Descendant, Family, Member } from './family-members';
import { commonHeight, personCard, textHeight } from './person-card';
import { cardBlock, emptyBlock, stackBlock, treeLayout, type Block, type Gaps } from './tree-layout';

/** Whether generations are rows or columns. Columns are laid out as rows of cards on their side, and then turned. */
export type Generations = 'rows' | 'columns';

const gaps: Gaps = { beside: 12, below: 44, drop: 28 };
const ancestorGaps: Gaps = { beside: 12, below: 28, drop: 14 };
const coupleGap = 16;
const cardWidths = { rows: 124, columns: 190 };

type AnyMember = Member & Partial<Ancestor & Descendant>;

function membersOf(member: AnyMember): AnyMember[] {
  const { parents = [], partners = [], children = [] } = member;
  return [member, ...[...parents, ...partners, ...children].flatMap(membersOf)];
}

class FamilyLayout {
  private readonly cards = new Map<Member, PersonCard>();
  /** Those with several partners, whose lines can be drawn only once everyone has a place. */
  private readonly households: Descendant[] = [];

  constructor(
    private readonly family: Family,
    private readonly generations: Generations,
  ) {
    const members = [...family.ancestors, ...family.generation].flatMap(membersOf);
    const cards = members.map(({ person, remark, hiddenCount }) => {
      const notes = [[lifeYears(person)], [remark ?? titleOf(person)]];
      const card = personCard(person, notes, cardWidths[generations]);
      // All cards get the height of the highest, so a long name takes the place of its title.
      const short = card.nameRows.length > 2 && !remark && personCard(person, notes.slice(0, 1), card.width);
      return { ...(short || card), tooltip: card.tooltip, hiddenCount };
    });
    const [width, height] = [cardWidths[generations], commonHeight(cards)];
    const size = generations === 'rows' ? { width, height } : { width: height, height: width };
    const appearances = new Map<string, number>();
    for (const [index, card] of cards.entries()) {
      appearances.set(card.id, (appearances.get(card.id) ?? 0) + 1);
      this.cards.set(members[index], { ...card, ...size, key: `${card.id} ${appearances.get(card.id)}` });
    }
    for (const partner of members.flatMap((member) => member.partners ?? [])) this.cardOf(partner).tone = 'partner';
    this.cardOf(family.self).tone = 'chosen';
  }

  draw(): Drawing {
    const { ancestors, generation, self } = this.family;
    const blocks = generation.flatMap((member) => this.descendantBlocks(member));
    const below = treeLayout(emptyBlock(blocks.map((block) => ({ ...block, inlet: undefined }))), gaps);
    const byKey = new Map(below.cards.map((card) => [card.key, card]));
    const placed = (member: Member): PersonCard => byKey.get(this.cardOf(member).key)!;
    const lines = this.households.flatMap((member) => coupleLines(member, placed));
    const parts = [below, { cards: [], lines }];
    if (ancestors.length > 0)
      parts.unshift(
        this.drawAncestors(
          placed(self),
          generation.map((member) => [member, placed(member)]),
        ),
      );
    const drawing = joinDrawings(parts);
    return this.generations === 'rows' ? drawing : moved(drawing, ({ x, y }) => ({ x: y, y: x }));
  }

  private cardOf(member: Member): PersonCard {
    return this.cards.get(member)!;
  }

  private blockOf(member: Member, children: Block[]): Block {
    return { ...cardBlock(this.cardOf(member), children), isInletDashed: member.isDashed };
  }

  /** The ancestors are a tree drawn upwards from the line that joins the person with their siblings. */
  private drawAncestors(self: PersonCard, siblings: [Member, PersonCard][]): Drawing {
    const block = (member: Ancestor): Block => this.blockOf(member, member.parents.map(block));
    const tree = treeLayout(emptyBlock(this.family.ancestors.map(block)), ancestorGaps);
    const isAlone = siblings.length === 1 && this.households.length === 0;
    const bar = self.y - (isAlone ? 0 : gaps.drop);
    const ends = siblings.map(([, card]) => middleOf(card).x);
    const lines = [
      lineThrough([ends[0], bar], [ends.at(-1)!, bar]),
      ...siblings.map(([{ isDashed }], index) => ({
        ...lineThrough([ends[index], bar], [ends[index], self.y]),
        isDashed,
      })),
    ];
    return joinDrawings([moved(tree, ({ x, y }) => ({ x: x + middleOf(self).x, y: bar - y })), { cards: [], lines }]);
  }

  /** A couple is one block. Several partners are a block each, on both sides, so that each stands over their children. */
  private descendantBlocks(member: Descendant): Block[] {
    const { partners, children } = member;

    const stackFrom = partners.length > 1 ? 2 : member === this.family.self ? 9 : 3;
    const own = this.blockOf(member, this.childBlocks(children, stackFrom));
    if (partners.length === 0) return [own];
    if (partners.length === 1 && children.length === 0) {
      const { width, height } = own;
      const link = lineThrough([width, height / 2], [width + coupleGap, height / 2]);
      const partner = shifted(cardBlock(this.cardOf(partners[0])), width + coupleGap, 0);
      return [
        {
          ...own,
          ...joinDrawings([
            own,
            partner,
            { cards: [], lines: [{ ...link, isCouple: true, isDashed: partners[0].isDashed }] },
          ]),
          width: 2 * width + coupleGap,
          outlet: { x: width + coupleGap / 2, y: height / 2 },
          children: this.childBlocks(partners[0].children, stackFrom),
        },
      ];
    }
    this.households.push(member);
    const blocks = partners.map((partner): Block => ({
      ...this.blockOf(partner, this.childBlocks(partner.children, stackFrom)),
      inlet: undefined,
    }));
    return blocks.toSpliced(Math.floor(partners.length / 2), 0, own);
  }

  /** At least `stackFrom` children, with nobody below them, stand in a stack. Columns are narrow enough without. */
  private childBlocks(children: Descendant[], stackFrom: number): Block[] {
    const isLeaf = ({ partners, children: own }: Descendant): boolean =>
      own.length === 0 && partners.length <= 1 && partners.every((partner) => partner.children.length === 0);
    if (this.generations === 'columns' || children.length < stackFrom || !children.every(isLeaf)) {
      return children.flatMap((child) => this.descendantBlocks(child));
    }
    return [
      stackBlock(
        children.map((child) => this.stackEntry(child)),
        6,
      ),
    ];
  }

  /** In a stack a partner hangs under the card, so that the stack stays one card wide and under its parent. */
  private stackEntry(member: Descendant): Block {
    const [card, partner] = [member, ...member.partners].map((one) => {
      const full = this.cardOf(one);
      return { ...full, height: textHeight(full) + 10 };
    });
    const block = { ...cardBlock(card), isInletDashed: member.isDashed };
    if (!partner) return block;
    const [middle, top] = [card.width / 2, card.height + 8];
    const link = {
      ...lineThrough([middle, card.height], [middle, top]),
      isCouple: true,
      isDashed: member.partners[0].isDashed,
    };
    return { ...block, cards: [card, { ...partner, y: top }], lines: [link], height: top + partner.height };
  }
}

/** A line to the next partner goes straight across. Those to partners further off arch over the cards between. */
function coupleLines(member: Descendant, placed: (member: Member) => PersonCard): Line[] {
  const own = placed(member);
  const before = Math.floor(member.partners.length / 2);
  const arches = member.partners.length - before - 1;
  return member.partners.map((partner, index) => {
    const card = placed(partner);
    const [side, between] = index < before ? [-1, before - index - 1] : [1, index - before];
    const [from, to] = [middleOf(own), middleOf(card)];
    const style = { isCouple: true, isDashed: partner.isDashed };
    const edge = (side * own.width) / 2;
    if (between === 0) return { ...lineThrough([from.x + edge, from.y], [to.x - edge, to.y]), ...style };
    const share = between / (arches + 1);
    const [x, y] = [from.x + edge * (1 - share), own.y - gaps.drop * share];
    return { ...lineThrough([x, own.y], [x, y], [to.x, y], [to.x, card.y]), ...style };
  });
}

export function familyLayout(family: Family, generations: Generations): Drawing {
  return new FamilyLayout(family, generations).draw();
}
