import { importKinds, type ImportKind } from './import-options';

const ALL = importKinds;
const RECORDS = ['categories', 'people', 'items'] as const;

/** Under the headings of the help: each flag, its help, and the kinds of import that it means something for. */
export const importFlags: Record<string, [string, string, readonly ImportKind[]][]> = {
  'Import:': [
    ['--type <name>', 'the type of every connection; created if it is unknown', ['connections']],
    ['--symmetric', 'a new type has no direction', ['connections']],
    ['--repeatable', 'a new type may connect the same two people more than once', ['connections']],
    ['--create-categories', 'create the categories that items name and the database lacks', ['items']],
    ['--language <tag>', 'the language of the names, where a file has several', ['categories']],
    ['--key-prefix <text>', 'put before every key, to keep two sources apart', ALL],
    ['--strict', 'refuse the file where it would otherwise give a warning', ALL],
    ['--dry-run', 'report what would change, and change nothing', ALL],
  ],
  'Overriding what is detected:': [
    ['--format <name>', 'the format of the file', ALL],
    ['--encoding <name>', 'such as utf-8, utf-16le, windows-1252, shift_jis or ansel', ALL],
    ['--separator <text>', 'between cells: a character, or tab or space', ALL],
    ['--header-row <line>', 'the line of the header; 0 for none', ALL],
    ['--sheet <name>', "a workbook's sheet, by name or number", ALL],
    ['--path-separator <text>', 'between the names in a path, or none', ['categories', 'items']],
    ['--key-separator <text>', 'between the id and the path in a path list, or none', ['categories']],
    ['--list-separator <text>', 'between several parents, spouses or categories in a cell, or none', RECORDS],
  ],
  'Columns (a header, a number from 1, or none):': [
    ['--key-column <column>', "each record's id", RECORDS],
    ['--name-column <column>', "each record's name", RECORDS],
    ['--parent-column <column>', "a category's parents", ['categories']],
    ['--path-column <column>', "a category's path", ['categories']],
    ['--level-columns <columns>', 'one for each level, with commas between', ['categories']],
    ['--code-column <column>', 'codes that spell the hierarchy, as 11 and 111 do', ['categories']],
    ['--depth-column <column>', "each row's level, in a list in outline order", ['categories']],
    ['--children-column <field>', 'where nested JSON or YAML holds the children', ['categories', 'people']],
    ['--first-name-column <column>', "a person's first name", ['people']],
    ['--last-name-column <column>', "a person's last name", ['people']],
    ['--manager-column <column>', "a person's manager", ['people']],
    ['--father-column <column>', "a person's father", ['people']],
    ['--mother-column <column>', "a person's mother", ['people']],
    ['--spouse-column <column>', "a person's spouses", ['people']],
    ['--family-column <column>', 'the family within which the ids of a pedigree are unique', ['people']],
    ['--category-column <column>', "an item's categories, by key or path", ['items']],
    ['--previous-column <column>', 'the item before this one in a series', ['items']],
    ['--refers-to <column>', 'the column that parents, managers or previous items name, if not the ids', RECORDS],
    ['--from-column <column>', 'the first person of a connection', ['connections']],
    ['--to-column <column>', 'the second person of a connection', ['connections']],
    ['--type-column <column>', "a connection's type", ['connections']],
  ],
};
