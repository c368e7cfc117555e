import { describe, expect, test } from 'vitest';
import { mergeNotes } from '../merge-notes.ts';

const CONFLICT = Symbol('conflict');
const MARKDOWN = { type: 'text/markdown' };

/** The first side was written earlier. Both devices must come to the same text. */
function check(fields, [, base, one, other, wanted]) {
  const note = (text, modified) => (text === null ? null : { title: 'A', ...fields, text, modified });
  const [was, first, second] = [note(base, '2024'), note(one, '2025'), note(other, '2026')];
  const [here, there] = [mergeNotes(was, first, second), mergeNotes(was, second, first)];
  if (typeof wanted === 'string') {
    expect([here.merged.text, here.conflicting?.text]).toEqual([wanted, undefined]);
    expect(there).toEqual(here);
    // An edit whose answer was lost is sent again.
    for (const side of [first, second]) expect(mergeNotes(was, side, here.merged)).toEqual(here);
    return;
  }
  expect([here.merged.text, here.conflicting?.text]).toEqual(wanted === CONFLICT ? [one, other] : wanted);
  expect([there.conflicting.text, there.merged.text]).toEqual([here.merged.text, here.conflicting.text]);
}

const cases = (title, fields, rows) =>
  describe(title, () => {
    for (const row of rows) test(row[0], () => check(fields, row));
  });

// prettier-ignore
cases('within a paragraph', {}, [
  ['its first and last sentence', 'We left at dawn. The road was long. We came home late.', 'We left at noon. The road was long. We came home late.', 'We left at dawn. The road was long. We came home tired.', 'We left at noon. The road was long. We came home tired.'],
  ['the same in Chinese', '今天天气很好。我们去了公园。晚上回家吃饭。', '今天天气不太好。我们去了公园。晚上回家吃饭。', '今天天气很好。我们去了公园。晚上在外面吃饭。', '今天天气不太好。我们去了公园。晚上在外面吃饭。'],
  ['one sentence in Japanese', '明日は東京で田中さんと会います。', '来週は東京で田中さんと会います。', '明日は東京で佐藤さんと会います。', '来週は東京で佐藤さんと会います。'],
  ['two words of one sentence', 'Meet on Monday at noon.', 'Meet on Friday at noon.', 'Meet on Monday at three.', 'Meet on Friday at three.'],
  ['two typos side by side', 'See teh qick fox.', 'See the qick fox.', 'See teh quick fox.', 'See the quick fox.'],
  ['a comma and the next word', 'Hello dear world', 'Hello, dear world', 'Hello wide world', 'Hello, wide world'],
  ['emphasis and a word in it', 'It is very cold out today.', "It is ''very cold out'' today.", 'It is very warm out today.', "It is ''very warm out'' today."],
  ['a sentence added by each', 'Bring food.', 'Bring food. Tea would do.', 'Bring food. Come early.', 'Bring food. Tea would do. Come early.'],
  ['a sentence put first by each', 'Bring food.', 'Tea would do. Bring food.', 'Come early. Bring food.', 'Tea would do. Come early. Bring food.'],
  ['one sentence deleted and another edited', 'One is here. Two is here. Three is there.', 'Two is here. Three is there.', 'One is here. Two is here. Three is gone.', 'Two is here. Three is gone.'],
  ['a sentence moved and edited', 'Cats purr. Dogs bark loudly. Birds sing.', 'Dogs bark loudly. Birds sing. Cats purr.', 'Cats purr softly. Dogs bark loudly. Birds sing.', 'Dogs bark loudly. Birds sing. Cats purr softly.'],
  ['split in two and edited', 'The tide rose. We ran for the dunes.', 'The tide rose.\n\nWe ran for the dunes.', 'The tide rose. We ran for the car.', 'The tide rose.\n\nWe ran for the car.'],
  ['wrapped anew and edited', 'one two three four\nfive six seven eight', 'one two three\nfour five six\nseven eight', 'one two three four\nfive six seventy eight', 'one two three\nfour five six\nseventy eight'],
  ['two sentences joined and one edited', 'It rained. We stayed at home all day.', 'It rained, so we stayed at home all day.', 'It rained. We stayed at home all week.', 'It rained, so we stayed at home all week.'],
  ['the same fix and one more', 'Teh cat sat on the mat.', 'The cat sat on the mat.', 'The cat sat on the rug.', 'The cat sat on the rug.'],
  ['two cells of a row', '|a|1|x|', '|a|2|x|', '|a|1|y|', '|a|2|y|'],
  ['an item added to a list in a line by each', 'Buy milk, bread.', 'Buy milk, bread, tea.', 'Buy milk, bread, yams.', 'Buy milk, bread, tea, yams.'],
  ['a day and its month', 'Due on the 3rd of March.', 'Due on the 30th of March.', 'Due on the 3rd of February.', CONFLICT],
  ['a day and its month in German', 'Termin am 3. März.', 'Termin am 30. März.', 'Termin am 3. Februar.', CONFLICT],
  ['a day and its month in Spanish', 'Cita el 3 de marzo.', 'Cita el 30 de marzo.', 'Cita el 3 de febrero.', CONFLICT],
  ['a dose and how often', 'Take 5 mg daily.', 'Take 10 mg daily.', 'Take 5 mg twice daily.', CONFLICT],
  ['a negation in Japanese', '月曜日に行きます。', '月曜日に行きません。', '金曜日に行きます。', CONFLICT],
  ['a negation in Korean', '월요일에 학교에 갑니다.', '월요일에 학교에 안 갑니다.', '금요일에 학교에 갑니다.', CONFLICT],
  ['one word', 'Meet on Monday.', 'Meet on Friday.', 'Meet on Sunday.', CONFLICT],
  ['one word in Chinese', '我们星期一见面。', '我们星期五见面。', '我们星期日见面。', CONFLICT],
  ['a number in Chinese', '一共一百二十元。', '一共三百二十元。', '一共一百五十元。', CONFLICT],
  ['the hour and the minute', 'Leave at 10:30 today.', 'Leave at 11:30 today.', 'Leave at 10:45 today.', CONFLICT],
  ['the month and the day', 'Due 2026-01-05 sharp.', 'Due 2026-02-05 sharp.', 'Due 2026-01-09 sharp.', CONFLICT],
  ['a sign and a number', 'It was 5 outside.', 'It was -5 outside.', 'It was 7 outside.', CONFLICT],
  ['an amount and its unit', 'Add 10 kg of sand.', 'Add 20 kg of sand.', 'Add 10 lb of sand.', CONFLICT],
  ['two parts of a link', 'See [[My old garden plan]] now.', 'See [[Our old garden plan]] now.', 'See [[My old garden map]] now.', CONFLICT],
  ['a negation and what it denies', 'The fair is held on Monday.', 'The fair is not held on Monday.', 'The fair is held on Friday.', CONFLICT],
  ['different words at one point', 'I will go.', 'I will gladly go.', 'I will perhaps go.', CONFLICT],
  ['one word at two points', 'I think it is late.', 'I really think it is late.', 'I think it is really late.', CONFLICT],
  ['a sentence rewritten and edited', 'The cat sat on the mat.', 'Nobody fed the goldfish.', 'The cat sat on the red mat.', CONFLICT],
  ['a sentence deleted and edited', 'Keep this. Drop that one. End.', 'Keep this. End.', 'Keep this. Drop that old one. End.', CONFLICT],
  ['a conflict beside edits that merge', 'Tea at four. Meet on Monday. Bring cake.', 'Tea at five. Meet on Friday. Bring cake.', 'Tea at four. Meet on Sunday. Bring pie.', ['Tea at five. Meet on Friday. Bring pie.', 'Tea at five. Meet on Sunday. Bring pie.']],
]);

// prettier-ignore
cases('lists and sections', {}, [
  ['an item added by each', '* milk', '* milk\n* tea', '* milk\n* rice', '* milk\n* tea\n* rice'],
  ['with and without a last line end', '* milk\n', '* milk\n* tea\n', '* milk\n* rice', '* milk\n* tea\n* rice'],
  ['one item added by both', '* milk', '* milk\n* tea\n* jam', '* milk\n* rice\n* tea', '* milk\n* rice\n* tea\n* jam'],
  ['one item added at both ends', '* milk\n* eggs', '* tea\n* milk\n* eggs', '* milk\n* eggs\n* tea', '* tea\n* milk\n* eggs'],
  ['an item and a sub-item', '* milk', '* milk\n* tea', '* milk\n** oat', '* milk\n** oat\n* tea'],
  ['a section and an item', '! Shop\n* milk', '! Shop\n* milk\n\n! Calls\n* bank', '! Shop\n* milk\n* rice', '! Shop\n* milk\n* rice\n\n! Calls\n* bank'],
  ['a paragraph added by each', 'Start.', 'Start.\n\nFrom one.', 'Start.\n\nFrom two.', 'Start.\n\nFrom one.\n\nFrom two.'],
  ['a paragraph inserted by each', 'Start.\n\nEnd.', 'Start.\n\nOne.\n\nEnd.', 'Start.\n\nTwo.\n\nEnd.', 'Start.\n\nOne.\n\nTwo.\n\nEnd.'],
  ['two sections with a line alike', 'Log', 'Log\n! Mon\n* ran', 'Log\n! Tue\n* ran', 'Log\n! Mon\n* ran\n! Tue\n* ran'],
  ['two entries that end alike', 'Log', 'Log\nMet the vet.\nDone.', 'Log\nPaid rent.\nDone.', 'Log\nMet the vet.\nDone.\nPaid rent.\nDone.'],
  ['a form filled in by each', '! Calls', '! Calls\n!! Call\nWho: vet\nLine: 11', '! Calls\n!! Call\nWho: bank\nLine: 22', '! Calls\n!! Call\nWho: vet\nLine: 11\n!! Call\nWho: bank\nLine: 22'],
  ['a block of code added by each', 'x', 'x\n\n```\na\n```', 'x\n\n```\nb\n```', 'x\n\n```\na\n```\n\n```\nb\n```'],
  ['a box of HTML added by each', 'x', 'x\n<div>\na\n</div>', 'x\n<div>\nb\n</div>', 'x\n<div>\na\n</div>\n<div>\nb\n</div>'],
  ['a row added by each', '|a|1|', '|a|1|\n|b|2|', '|a|1|\n|c|3|', '|a|1|\n|b|2|\n|c|3|'],
  ['the last item edited, and one added by each', '* milk', '* oat milk\n* tea', '* milk\n* rice', '* oat milk\n* tea\n* rice'],
  ['neighbours deleted', '* a1\n* b2\n* c3', '* b2\n* c3', '* a1\n* c3', '* c3'],
  ['a list cleared and added to', '! Shop\n* milk\n* eggs', '! Shop', '! Shop\n* milk\n* tea\n* eggs', '! Shop\n* tea'],
  ['an item replaced and deleted', '* milk\n* eggs', '* milk\n* tea', '* milk', '* milk\n* tea'],
  ['sorted and edited', '* pear\n* fig\n* apple', '* apple\n* fig\n* pear', '* ripe pear\n* fig\n* apple', '* apple\n* fig\n* ripe pear'],
  ['moved and given a sub-item', '! Todo\n* paint\n* call\n* mow\n! Done\n* wash', '! Todo\n* paint\n* mow\n! Done\n* wash\n* call', '! Todo\n* paint\n* call\n** the bank\n* mow\n! Done\n* wash', '! Todo\n* paint\n* mow\n! Done\n* wash\n* call\n** the bank'],
  ['moved past a heading, and given a sibling', '! Todo\n* paint\n* call\n! Done', '! Todo\n* paint\n! Done\n* call', '! Todo\n* paint\n* call\n* mow\n! Done', '! Todo\n* paint\n* mow\n! Done\n* call'],
  ['moved with its sub-item, and given another', '! Todo\n* call\n** bank\n* mow\n! Done', '! Todo\n* mow\n! Done\n* call\n** bank', '! Todo\n* call\n** bank\n** vet\n* mow\n! Done', '! Todo\n* mow\n! Done\n* call\n** bank\n** vet'],
  ['a section moved and added to', '! One\n* a1\n\n! Two\n* b2\n\n! Three\n* c3', '! Two\n* b2\n\n! Three\n* c3\n\n! One\n* a1', '! One\n* a1\n* new\n\n! Two\n* b2\n\n! Three\n* c3', '! Two\n* b2\n\n! Three\n* c3\n\n! One\n* a1\n* new'],
  ['a heading renamed and added under', '! Todo\n* a1', '! Later\n* a1', '! Todo\n* b2\n* a1', '! Later\n* b2\n* a1'],
  ['deleted and given a sub-item', '* paint\n* call\n* mow', '* paint\n* mow', '* paint\n* call\n** the bank\n* mow', CONFLICT],
  ['replaced and given a sub-item', '* paint\n* call', '* paint\n* sweep', '* paint\n* call\n** the bank', CONFLICT],
  ['a section deleted and added to', '! One\n* a1\n! Two\n* b2', '! One\n* a1', '! One\n* a1\n! Two\n* b2\n* c3', CONFLICT],
  ['a line deleted and edited', 'a1\nthe old line\nc3', 'a1\nc3', 'a1\nthe new line\nc3', CONFLICT],
  ['the first line deleted and edited', 'the old line\nc3', 'c3', 'the new line\nc3', CONFLICT],
  ['the last line deleted and edited', 'a1\nthe old line', 'a1', 'a1\nthe new line', CONFLICT],
  ['one line rewritten by each', 'Monday', 'Friday', 'Sunday', CONFLICT],
  ['moved to two places', '! Todo\n* call\n! Done\n! Never', '! Todo\n! Done\n* call\n! Never', '! Todo\n! Done\n! Never\n* call', CONFLICT],
  ['a column and a row added', '|a|1|\n|b|2|', '|a|1|x|\n|b|2|y|', '|a|1|\n|b|2|\n|c|3|', CONFLICT],
  ['one line of a block of code', '```\nf(a, b, c)\n```', '```\nf(x, b, c)\n```', '```\nf(a, b, y)\n```', CONFLICT],
  ['one point of a block of code', '```\nf()\n```', '```\nf()\ng()\n```', '```\nf()\nh()\n```', CONFLICT],
]);

// prettier-ignore
cases('Markdown', MARKDOWN, [
  ['ticked and reworded', '- [ ] call', '- [x] call', '- [ ] call the bank', '- [x] call the bank'],
  ['ticked and reworded at its start', '- [ ] call', '- [x] call', '- [ ] then call', '- [x] then call'],
  ['ticked and corrected', '- [ ] cal', '- [x] cal', '- [ ] call', '- [x] call'],
  ['ticked, and two letters swapped', '- [ ] mlik', '- [x] mlik', '- [ ] milk', '- [x] milk'],
  ['ticked with a date, and reworded', '- [ ] call', '- [x] call ✅ 2026-01-02', '- [ ] call the bank', '- [x] call the bank ✅ 2026-01-02'],
  ['all ticked, and one reworded', '- [ ] a1\n- [ ] call\n- [ ] c3', '- [x] a1\n- [x] call\n- [x] c3', '- [ ] a1\n- [ ] call mum\n- [ ] c3', '- [x] a1\n- [x] call mum\n- [x] c3'],
  ['ticked and moved, and given a sub-item', '# Todo\n- [ ] call\n- [ ] mow\n\n# Done\n', '# Todo\n- [ ] mow\n\n# Done\n- [x] call\n', '# Todo\n- [ ] call\n  - bank\n- [ ] mow\n\n# Done\n', '# Todo\n- [ ] mow\n\n# Done\n- [x] call\n  - bank\n'],
  ['numbered anew and deleted', '1. wake\n2. eat', '1. yawn first\n2. wake\n3. eat', '1. wake', '1. yawn first\n2. wake'],
  ['ticked and replaced', '- [ ] call', '- [x] call', '- [ ] sweep', CONFLICT],
  ['indented and given a sub-item', '- a1\n- b2', '- a1\n  - b2', '- a1\n- b2\n  - c3', CONFLICT],
  ['one footnote added by each', 'Text', 'Text\n[^1]: one', 'Text\n[^1]: two', CONFLICT],
]);

// prettier-ignore
cases('a note that both sides began', {}, [
  ['two entries', null, 'Ran by the sea.', 'Baked bread.', 'Ran by the sea.\n\nBaked bread.'],
  ['two entries that are alike', null, '* from the desk', '* from the phone', '* from the desk\n* from the phone'],
  ['from one template', null, '! Tasks\n\n* bank\n\n! Notes\n\nSunny.', '! Tasks\n\n* vet\n\n! Notes\n\nTired.', '! Tasks\n\n* bank\n* vet\n\n! Notes\n\nSunny.\n\nTired.'],
  ['with blanks that one side left', null, 'Mood: good\n! Tasks\n* ', 'Mood:\n! Tasks\n* vet', 'Mood: good\n! Tasks\n* vet'],
  ['with two blanks, one filled in by each', null, '* Mood:\n* Sleep: 7h', '* Mood: good\n* Sleep:', '* Mood: good\n* Sleep: 7h'],
  ['with one blank filled in by both', null, 'Mood: good\n* [ ] run', 'Mood: tired\n* [x] run', 'Mood: good\nMood: tired\n* [x] run'],
  ['against the untouched template', null, 'Mood: \n* [ ] sit\n* [ ] run\n', 'Mood: good\n* [x] sit\n* [ ] run\n', 'Mood: good\n* [x] sit\n* [ ] run\n'],
  ['with a table', null, '|!Meal|!Food|\n|Breakfast|eggs|\n|Lunch| |', '|!Meal|!Food|\n|Breakfast| |\n|Lunch|soup|', '|!Meal|!Food|\n|Breakfast|eggs|\n|Lunch|soup|'],
  ['with a task that one side ticked', null, '* [ ] stretch\n* bank', '* [x] stretch', '* [x] stretch\n* bank'],
  ['one text, with a word changed', null, 'Top\nWe all meet by the old mill on Friday at noon.', 'Top\nWe all meet by the old mill on Sunday at noon.', CONFLICT],
]);
cases('a note that was copied', { created: '2020' }, [['a word changed', null, 'On Friday.', 'On Sunday.', CONFLICT]]);
cases('rows of data', { type: 'text/csv' }, [
  ['two cells of a row', 'x,Rome,cook', 'x,Oslo,cook', 'x,Rome,chef', 'x,Oslo,chef'],
  ['a row added by each', 'a,1', 'a,1\nb,2', 'a,1\nc,3', 'a,1\nb,2\nc,3'],
]);
cases('a setting', { title: '$:/config/X' }, [['made on both sides', null, 'yes', 'no', CONFLICT]]);
cases('a picture', { type: 'image/png' }, [['changed on both sides', 'a\nb\nc', 'A\nb\nc', 'a\nb\nC', CONFLICT]]);

// prettier-ignore
for (const fields of [{ type: 'application/javascript' }, { type: 'text/css' }, { type: 'text/plain', title: 'run.py' }, { tags: '$:/tags/Macro' }])
  cases(`code: ${JSON.stringify(fields)}`, fields, [
    ['neighbouring lines', 'a\nb', 'A\nb', 'a\nB', 'A\nB'],
    ['one line', 'f(a, b, c)', 'f(x, b, c)', 'f(a, b, y)', CONFLICT],
    ['one point', 'a\nb', 'a\nx\nb', 'a\ny\nb', CONFLICT],
  ]);

// prettier-ignore
cases('JSON', { type: 'application/json' }, [
  ['a key added by each', '{\n  "a": 1\n}\n', '{\n  "a": 1,\n  "x": 2\n}\n', '{\n  "a": 1,\n  "y": 3\n}\n', '{\n  "a": 1,\n  "x": 2,\n  "y": 3\n}\n'],
  ['on one line', '{}', '{"x":1}', '{"y":2}', '{"x":1,"y":2}'],
  ['with no base', null, '{"x":1}', '{"y":2}', '{"x":1,"y":2}'],
  ['nested, with a long number', '{"n":12345678901234567890,"o":{"a":1.0}}', '{"n":12345678901234567890,"o":{"a":1.0,"b":2}}', '{"n":12345678901234567890,"o":{"a":5}}', '{"n":12345678901234567890,"o":{"a":5,"b":2}}'],
  ['a key removed and another changed', '{"a":1,"b":2}', '{"b":2}', '{"a":1,"b":3}', '{"b":3}'],
  ['keys named as an object’s own', '{}', '{"__proto__":1}', '{"constructor":2}', '{"__proto__":1,"constructor":2}'],
  ['an item added by each', '["a"]', '["a", "b"]', '["a", "c"]', '["a", "b", "c"]'],
  ['two keys of a record', '[{"id":1,"a":0,"b":0}]', '[{"id":1,"a":1,"b":0}]', '[{"id":1,"a":0,"b":1}]', '[{"id":1,"a":1,"b":1}]'],
  ['one key at both ends', '{\n"a": 1\n}', '{\n"k": "A",\n"a": 1\n}', '{\n"a": 1,\n"k": "B"\n}', ['{\n"k": "A",\n"a": 1\n}', '{\n"k": "B",\n"a": 1\n}']],
  ['one record added by each', '[]', '[{"id":1,"a":1}]', '[{"id":1,"a":2}]', CONFLICT],
  ['one value', '{"a":1}', '{"a":2}', '{"a":3}', CONFLICT],
  ['lines that would not be JSON together', '[\n1,\n2,\n]', '[\n1,\n2\n]', '[\n1,\n2,\n3\n]', CONFLICT],
]);

// prettier-ignore
cases('a dictionary', { type: 'application/x-tiddler-dictionary' }, [
  ['a key added by each', 'a: 1', 'a: 1\nx: 2', 'a: 1\ny: 3', 'a: 1\nx: 2\ny: 3'],
  ['sorted and edited', '# note\nb: 1\na: 2\n', '# note\na: 2\nb: 1\n', '# note\nb: 9\na: 2\n', '# note\na: 2\nb: 9\n'],
  ['one entry added by both', 'a: 1', 'a: 1\nk: A', 'a: 1\nk: A\nx: 2', 'a: 1\nk: A\nx: 2'],
  ['one key at both ends', 'a: 1', 'k: A\na: 1', 'a: 1\nk: B', ['k: A\na: 1', 'k: B\na: 1']],
]);
