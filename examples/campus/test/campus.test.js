const assert = require('node:assert/strict');
const { after, before, test } = require('node:test');
const { openDatabase, startCampus } = require('../dist/campus');

let orm, server;

async function request(query) {
  const response = await fetch(server.url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query }),
  });
  return response.json();
}
async function data(query) {
  const body = await request(query);
  assert.equal(body.errors, undefined);
  return body.data;
}
const code = async (query) => (await request(query)).errors?.[0].extensions.code;
const names = (connection) => connection.nodes.map((node) => node.name);

before(async () => {
  orm = await openDatabase(process.env.DATABASE_URL);
  await orm.em.execute(`
    insert into member (name) values ('Student A'), ('Student B'), ('Teacher');
    insert into course (name) values ('Algebra'), ('Calculus'), ('Physics');
    insert into event (name) values ('Open day');
    insert into workgroup (name) values ('Library');
    insert into subject (name) values ('Maths');
    insert into place (name) values ('North hall'), ('South hall');`);
  server = await startCampus(orm, 0);
});

after(async () => {
  await server?.stop();
  await orm.close();
});

test('an enrolment has a grade and a date, seen from both ends', async () => {
  const ends = 'student: { key: "Student A" }, course: { key: "Algebra" }';
  await data(
    `mutation { enrol(${ends}, values: { enrolledAt: "2026-09-01T00:00:00Z" }) { link { grade } } grade(${ends}, values: { grade: 1.5 }) { link { grade } } }`,
  );
  const { member, course } = await data(`{
    member(key: "Student A") { enrolments { nodes { grade enrolledAt course { name } } } }
    course(key: "Algebra") { enrolments { nodes { grade student { name } } } students { nodes { name } } } }`);
  assert.deepEqual(member.enrolments.nodes, [
    { grade: 1.5, enrolledAt: '2026-09-01T00:00:00.000Z', course: { name: 'Algebra' } },
  ]);
  assert.deepEqual(course.enrolments.nodes, [{ grade: 1.5, student: { name: 'Student A' } }]);
  assert.deepEqual(names(course.students), ['Student A']);
  assert.equal(await code(`mutation { enrol(${ends}) { link { grade } } }`), 'ALREADY_LINKED');

  const { withdraw } = await data(
    `mutation { withdraw(${ends}) { course { students { totalCount } } student { history { nodes { action } } } } }`,
  );
  assert.equal(withdraw.course.students.totalCount, 0);
  assert.deepEqual(
    withdraw.student.history.nodes.map(({ action }) => action),
    ['LINKED', 'UPDATED', 'UNLINKED'],
  );
});

test('prerequisites cannot loop', async () => {
  const add = (course, first) =>
    `mutation { addPrerequisite(record: { key: "${course}" }, parent: { key: "${first}" }) { record { id } } }`;
  await data(add('Calculus', 'Algebra'));
  await data(add('Physics', 'Calculus'));
  assert.equal(await code(add('Algebra', 'Physics')), 'CYCLE');
  const { physics, algebra } = await data(
    '{ physics: course(key: "Physics") { allRequired { nodes { name } } } algebra: course(key: "Algebra") { unlocks { nodes { name } } } }',
  );
  assert.deepEqual([names(physics.allRequired), names(algebra.unlocks)], [['Calculus', 'Algebra'], ['Calculus']]);
});

test('an invitation is answered with an enum', async () => {
  const { invite } = await data(
    'mutation { invite(event: { key: "Open day" }, guest: { key: "Student B" }) { link { id response } } }',
  );
  assert.equal(invite.link.response, null);
  const { respond } = await data(`mutation { respond(id: ${invite.link.id}, values: { response: MAYBE }) {
    event { invitations { nodes { response guest { name } } } } guest { invitations { nodes { response event { name } } } } } }`);
  assert.deepEqual(respond.event.invitations.nodes, [{ response: 'MAYBE', guest: { name: 'Student B' } }]);
  assert.deepEqual(respond.guest.invitations.nodes, [{ response: 'MAYBE', event: { name: 'Open day' } }]);
});

test('a member holds each role in a workgroup once', async () => {
  const join = (role) =>
    `mutation { join(member: { key: "Teacher" }, workgroup: { key: "Library" }, values: { role: "${role}" }) { link { id } } }`;
  await data(join('chair'));
  await data(join('treasurer'));
  assert.equal(await code(join('chair')), 'ALREADY_LINKED');
  const { workgroup, member } = await data(
    '{ workgroup(key: "Library") { members { totalCount nodes { name } } } member(key: "Teacher") { roles { nodes { role } } } }',
  );
  assert.deepEqual(workgroup.members, { totalCount: 1, nodes: [{ name: 'Teacher' }] });
  assert.deepEqual(member.roles.nodes, [{ role: 'chair' }, { role: 'treasurer' }]);
});

test('a teacher is assigned to a subject at a place', async () => {
  const { offer } = await data(
    'mutation { offer(subject: { key: "Maths" }, place: { key: "North hall" }) { link { id } } }',
  );
  await data(`mutation { assign(teacher: { key: "Teacher" }, offering: { id: ${offer.link.id} }) { teacher { id } } }`);
  const { member, place } = await data(`{
    member(key: "Teacher") { teaches { nodes { subject { name } place { name } } } }
    place(key: "North hall") { offerings { nodes { teachers { nodes { name } } } } } }`);
  assert.deepEqual(member.teaches.nodes, [{ subject: { name: 'Maths' }, place: { name: 'North hall' } }]);
  assert.deepEqual(names(place.offerings.nodes[0].teachers), ['Teacher']);
  assert.equal(await code(`mutation { cancelOffering(id: ${offer.link.id}) { deletedIds } }`), 'IN_USE');
});

test('statements follow the shape of the query, however many records there are', async () => {
  const query = `{ members { nodes {
    enrolments { nodes { course { requires { totalCount } enrolments(first: 2) { nodes { student { name } } } } } }
    invitations { nodes { event { name } } } roles { nodes { workgroup { name } } } teaches { nodes { place { name } } } } } }`;
  const statementsWith = async (count) => {
    await orm.em.execute(`
      with added as (insert into member (name) select gen_random_uuid() from generate_series(1, ${count}) returning id)
      insert into enrolment (student_id, course_id, enrolled_at) select added.id, course.id, now() from added, course`);
    const { errors, extensions } = await request(query);
    assert.equal(errors, undefined);
    return extensions.sql.length;
  };
  assert.deepEqual([await statementsWith(1), await statementsWith(90)], [12, 12]);
});
