import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Authorized, Field, Int, ObjectType } from 'type-graphql';
import { record, tree } from '../../src';
import { serve } from '../library/support/serve';
import { button, card, expectTexts, expectTitle, message, rowsAt, useBrowser } from './browser';

const { open } = useBrowser();

@Entity()
@ObjectType()
class Crew {
  @PrimaryKey({ type: 'integer' })
  @Field(() => Int, { name: 'badge' })
  number!: number;

  @Property({ type: 'string' })
  @Field(() => String)
  callSign!: string;

  @Property({ type: 'integer' })
  @Authorized()
  @Field(() => Int)
  pay!: number;

  @ManyToOne(() => Crew, { nullable: true })
  @Field(() => Crew, { nullable: true })
  officer?: Crew;

  @ManyToOne(() => Crew, { nullable: true })
  tutor?: Crew;
}

test("a library's trees are shown under their own names, or say what they lack", async () => {
  const declarations = [
    record(Crew, { name: 'callSign', where: [], queries: { one: 'sailor', all: 'muster' } }),
    tree(Crew, {
      parent: 'officer',
      fields: { children: 'hands' },
      queries: { roots: 'captains' },
      mutations: { move: 'reassign' },
    }),
    tree(Crew, { parent: 'tutor', fields: { parent: 'tutor' } }),
  ];
  const seed = `insert into crew (number, call_sign, pay, officer_number) values (1, 'Gull', 9, null), (2, 'Tern', 5, 1), (3, 'Skua', 4, 2)`;
  const server = await serve([Crew], declarations, seed, { authChecker: () => false });
  try {
    const page = await open(server, '/#/trees/Crew/3');
    await expectTitle(page, 'Skua');
    await expectTexts(rowsAt(page, 3), ['Skua']);
    await card(page, 'Fields').getByText('Access denied').waitFor();
    await button(page, 'Move').click();
    await page.getByRole('dialog').getByLabel('Gull').check();
    await button(page.getByRole('dialog'), 'Move').click();
    await expectTexts(rowsAt(page, 2), ['Tern', 'Skua']);
    await button(message(page), 'Undo').click();
    await expectTexts(page.locator('.breadcrumbs li'), ['Gull', 'Tern', 'Skua']);

    await page.getByRole('link', { name: 'Crew by tutor' }).click();
    await page.getByText('queries.roots on its tree or graph').waitFor();
  } finally {
    await server.stop();
  }
});
