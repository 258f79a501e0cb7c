% A grammar of English questions, with agreement and gaps. Most of its calls fail at once.
sentence(whq(X, S)) --> wh_phrase(X, Number), question(S, gap(X, Number), none), ['?'].
sentence(whq(X, S)) --> wh_phrase(X, Number), predicate(X, Number, finite, S, none, none), ['?'].
sentence(whq(X, at(P, X, S))) --> preposition(P), wh_phrase(X, _), question(S, none, none), ['?'].
sentence(ask(S)) --> question(S, none, none), ['?'].
sentence(tell(S)) --> statement(S, none, none), ['.'].
sentence(order(S)) --> predicate(you, plural, base, S, none, none), ['!'].

statement(and(A, B), G0, G) --> simple_statement(A, G0, G), conjunction(_), statement(B, G0, G).
statement(S, G0, G) --> simple_statement(S, G0, G).

simple_statement(exists(X), G0, G) --> [there], copula(Number), noun_phrase(X, Number, subject, G0, G).
simple_statement(S, G0, G) --> noun_phrase(X, Number, subject, G0, G1), predicate(X, Number, finite, S, G1, G).

question(exists(X), G0, G) --> copula(Number), [there], noun_phrase(X, Number, subject, G0, G).
question(S, G0, G) --> copula(Number), noun_phrase(X, Number, subject, none, none), complement(X, S, G0, G).
question(S, G0, G) --> auxiliary(Number, Form), noun_phrase(X, Number, subject, none, none), predicate(X, _, Form, S, G0, G).

wh_phrase(count(X), plural) --> [how, many], nominal(X, plural).
wh_phrase(which(X), Number) --> wh_word(determiner), nominal(X, Number).
wh_phrase(owned(X), Number) --> [whose], nominal(X, Number).
wh_phrase(thing, _) --> wh_word(pronoun).

predicate(X, Number, finite, S, G0, G) --> copula(Number), negation(S0, S), complement(X, S0, G0, G).
predicate(X, Number, finite, S, G0, G) --> auxiliary(Number, Form), negation(S0, S), predicate(X, _, Form, S0, G0, G).
predicate(X, Number, Form, S, G0, G) --> verb(Verb, Frame, Number, Form), objects(Frame, Objects, G0, G1), adjuncts(event(Verb, X, Objects), S, G1, G).

negation(S, no(S)) --> [not].
negation(S, S) --> [].

complement(X, more(A, X, Y), G0, G) --> comparative(A), [than], noun_phrase(Y, _, object, G0, G).
complement(X, more(A, X, Y), G0, G) --> [more], adjective(A), [than], noun_phrase(Y, _, object, G0, G).
complement(X, S, G0, G) --> verb(Verb, transitive, _, participle), [by], noun_phrase(Y, _, object, G0, G1), adjuncts(event(Verb, Y, [X]), S, G1, G).
complement(X, S, G0, G) --> adjective(A), adjuncts(has(X, A), S, G0, G).
complement(X, at(P, Y, X), G0, G) --> preposition(P), noun_phrase(Y, _, object, G0, G).
complement(X, same(X, Y), G0, G) --> noun_phrase(Y, _, subject, G0, G).

objects(intransitive, [], G, G) --> [].
objects(transitive, [X], G0, G) --> noun_phrase(X, _, object, G0, G).
objects(ditransitive, [X, Y], G0, G) --> noun_phrase(X, _, object, G0, G1), [to], noun_phrase(Y, _, object, G1, G).
objects(ditransitive, [X, Y], G0, G) --> noun_phrase(Y, _, object, G0, G1), noun_phrase(X, _, object, G1, G).
objects(sentential, [S], G0, G) --> [that], statement(S, G0, G).

adjuncts(S0, S, G0, G) --> preposition(P), noun_phrase(X, _, object, G0, G1), adjuncts(at(P, X, S0), S, G1, G).
adjuncts(S0, S, G0, G) --> adverb(A), adjuncts(manner(A, S0), S, G0, G).
adjuncts(S, S, G, G) --> [].

noun_phrase(group(C, X, Y), plural, Case, G, G) --> simple_phrase(X, _, Case), conjunction(C), noun_phrase(Y, _, Case, none, none).
noun_phrase(X, Number, Case, G, G) --> simple_phrase(X, Number, Case).
noun_phrase(X, Number, _, gap(X, Number), none) --> [].

simple_phrase(pronoun(P), Number, Case) --> [P], { pronoun(P, Number, Case) }.
simple_phrase(of(X, name(Name)), Number, _) --> [Name], { proper(Name) }, [s], nominal(X, Number).
simple_phrase(name(Name), singular, _) --> [Name], { proper(Name) }.
simple_phrase(some(Quantity, X), Number, _) --> quantity(Quantity, Number), nominal(X, Number).
simple_phrase(most(A, X), Number, _) --> [the], superlative(A), nominal(X, Number).
simple_phrase(det(D, X), Number, _) --> [D], { determiner(D, Number) }, nominal(X, Number).
simple_phrase(X, plural, _) --> nominal(X, plural).

quantity(over(N), plural) --> [more, than], numeral(N).
quantity(under(N), plural) --> [fewer, than], numeral(N).
quantity(N, Number) --> numeral(N), { N =:= 1 -> Number = singular ; Number = plural }.

numeral(N) --> [N], { integer(N) }.
numeral(N) --> [Word], { number_word(Word, N) }.

nominal(has(X, A), Number) --> adjective(A), nominal(X, Number).
nominal(X, Number) --> noun(Noun, Number), modifiers(Noun, Number, X).

modifiers(X, Number, such(X, S)) --> relative, predicate(it, Number, finite, S, none, none).
modifiers(X, Number, such(X, S)) --> relative, simple_statement(S, gap(it, Number), none).
modifiers(X, _, such(X, S)) --> predicate(it, _, gerund, S, none, none).
modifiers(X0, Number, X) --> preposition(P), noun_phrase(Y, _, object, none, none), modifiers(at(P, Y, X0), Number, X).
modifiers(X, _, X) --> [].

noun(Noun, singular) --> [Noun], { noun_forms(Noun, _) }.
noun(Noun, plural) --> [Word], { plural(Word, Noun) }.

verb(Verb, Frame, Number, Form) --> [Word], { verb_form(Word, Verb, Number, Form), frame(Verb, Frame) }.

adjective(A) --> [A], { quality(A) }.
comparative(A) --> [Word], { degree(Word, A, more) }.
superlative(A) --> [Word], { degree(Word, A, most) }.
adverb(A) --> [A], { manner(A) }.
preposition(P) --> [P], { relation(P) }.

conjunction(and) --> [and].
conjunction(or) --> [or].

relative --> [that].
relative --> [which].
relative --> [who].

wh_word(determiner) --> [which].
wh_word(determiner) --> [what].
wh_word(pronoun) --> [what].
wh_word(pronoun) --> [who].

copula(singular) --> [is].
copula(plural) --> [are].
copula(singular) --> [was].
copula(plural) --> [were].

auxiliary(singular, base) --> [does].
auxiliary(plural, base) --> [do].
auxiliary(_, base) --> [did].
auxiliary(_, base) --> [can].
auxiliary(_, base) --> [will].
auxiliary(singular, participle) --> [has].
auxiliary(plural, participle) --> [have].

sample([which, baker, sold, the, largest, loaf, to, the, teacher, in, the, town, '?']).
sample([how, many, ships, that, carry, coal_sacks, from, the, harbour, have, passed, the, old, bridge, '?']).
sample([does, every, farmer, who, owns, more, than, 3, horses, visit, the, market, near, the, river, '?']).
sample([what, did, the, young, sailor, and, the, doctor, give, to, the, child, with, the, green, boat, '?']).
sample([is, there, a, road, crossing, the, valley, that, is, longer, than, the, river, '?']).
sample([the, teacher, believes, that, ada, s, dog, follows, the, cart, slowly, and, she, does, not, sleep, '.']).
sample([in, which, town, do, the, painters, who, admire, the, tallest, tower, work, '?']).
sample([are, fewer, than, ten, letters, written, by, the, clerk, that, the, judge, knows, '?']).
sample([give, the, smallest, apple, on, the, table, to, him, quickly, '!']).
sample([whose, garden, is, more, beautiful, than, the, park, behind, the, station, '?']).

readings([], Count, Count).
readings([Words|Rest], Before, Count) :-
    findall(x, sentence(_, Words, []), All), length(All, N), After is Before + N, readings(Rest, After, Count).

main(Count) :-
    (   between(1, 400, _), sample(Words), sentence(_, Words, []), fail
    ;   findall(Words, sample(Words), All), readings(All, 0, Count)
    ).

noun_forms(apple, apples).
noun_forms(baker, bakers).
noun_forms(boat, boats).
noun_forms(bridge, bridges).
noun_forms(cart, carts).
noun_forms(child, children).
noun_forms(clerk, clerks).
noun_forms(coal_sack, coal_sacks).
noun_forms(doctor, doctors).
noun_forms(dog, dogs).
noun_forms(farmer, farmers).
noun_forms(garden, gardens).
noun_forms(harbour, harbours).
noun_forms(horse, horses).
noun_forms(judge, judges).
noun_forms(letter, letters).
noun_forms(loaf, loaves).
noun_forms(market, markets).
noun_forms(painter, painters).
noun_forms(park, parks).
noun_forms(river, rivers).
noun_forms(road, roads).
noun_forms(sailor, sailors).
noun_forms(ship, ships).
noun_forms(station, stations).
noun_forms(table, tables).
noun_forms(teacher, teachers).
noun_forms(tower, towers).
noun_forms(town, towns).
noun_forms(valley, valleys).

plural(apples, apple).
plural(bakers, baker).
plural(boats, boat).
plural(bridges, bridge).
plural(carts, cart).
plural(children, child).
plural(clerks, clerk).
plural(coal_sacks, coal_sack).
plural(doctors, doctor).
plural(dogs, dog).
plural(farmers, farmer).
plural(gardens, garden).
plural(harbours, harbour).
plural(horses, horse).
plural(judges, judge).
plural(letters, letter).
plural(loaves, loaf).
plural(markets, market).
plural(painters, painter).
plural(parks, park).
plural(rivers, river).
plural(roads, road).
plural(sailors, sailor).
plural(ships, ship).
plural(stations, station).
plural(tables, table).
plural(teachers, teacher).
plural(towers, tower).
plural(towns, town).
plural(valleys, valley).

verb_form(admire, admire, _, base).
verb_form(admire, admire, plural, finite).
verb_form(admires, admire, singular, finite).
verb_form(admired, admire, _, finite).
verb_form(admired, admire, _, participle).
verb_form(admiring, admire, _, gerund).
verb_form(believe, believe, _, base).
verb_form(believe, believe, plural, finite).
verb_form(believes, believe, singular, finite).
verb_form(believed, believe, _, finite).
verb_form(believed, believe, _, participle).
verb_form(believing, believe, _, gerund).
verb_form(carry, carry, _, base).
verb_form(carry, carry, plural, finite).
verb_form(carries, carry, singular, finite).
verb_form(carried, carry, _, finite).
verb_form(carried, carry, _, participle).
verb_form(carrying, carry, _, gerund).
verb_form(cross, cross, _, base).
verb_form(cross, cross, plural, finite).
verb_form(crosses, cross, singular, finite).
verb_form(crossed, cross, _, finite).
verb_form(crossed, cross, _, participle).
verb_form(crossing, cross, _, gerund).
verb_form(follow, follow, _, base).
verb_form(follow, follow, plural, finite).
verb_form(follows, follow, singular, finite).
verb_form(followed, follow, _, finite).
verb_form(followed, follow, _, participle).
verb_form(following, follow, _, gerund).
verb_form(give, give, _, base).
verb_form(give, give, plural, finite).
verb_form(gives, give, singular, finite).
verb_form(gave, give, _, finite).
verb_form(given, give, _, participle).
verb_form(giving, give, _, gerund).
verb_form(know, know, _, base).
verb_form(know, know, plural, finite).
verb_form(knows, know, singular, finite).
verb_form(knew, know, _, finite).
verb_form(known, know, _, participle).
verb_form(knowing, know, _, gerund).
verb_form(own, own, _, base).
verb_form(own, own, plural, finite).
verb_form(owns, own, singular, finite).
verb_form(owned, own, _, finite).
verb_form(owned, own, _, participle).
verb_form(owning, own, _, gerund).
verb_form(pass, pass, _, base).
verb_form(pass, pass, plural, finite).
verb_form(passes, pass, singular, finite).
verb_form(passed, pass, _, finite).
verb_form(passed, pass, _, participle).
verb_form(passing, pass, _, gerund).
verb_form(sell, sell, _, base).
verb_form(sell, sell, plural, finite).
verb_form(sells, sell, singular, finite).
verb_form(sold, sell, _, finite).
verb_form(sold, sell, _, participle).
verb_form(selling, sell, _, gerund).
verb_form(sleep, sleep, _, base).
verb_form(sleep, sleep, plural, finite).
verb_form(sleeps, sleep, singular, finite).
verb_form(slept, sleep, _, finite).
verb_form(slept, sleep, _, participle).
verb_form(sleeping, sleep, _, gerund).
verb_form(visit, visit, _, base).
verb_form(visit, visit, plural, finite).
verb_form(visits, visit, singular, finite).
verb_form(visited, visit, _, finite).
verb_form(visited, visit, _, participle).
verb_form(visiting, visit, _, gerund).
verb_form(work, work, _, base).
verb_form(work, work, plural, finite).
verb_form(works, work, singular, finite).
verb_form(worked, work, _, finite).
verb_form(worked, work, _, participle).
verb_form(working, work, _, gerund).
verb_form(write, write, _, base).
verb_form(write, write, plural, finite).
verb_form(writes, write, singular, finite).
verb_form(wrote, write, _, finite).
verb_form(written, write, _, participle).
verb_form(writing, write, _, gerund).

frame(admire, transitive).
frame(believe, sentential).
frame(carry, transitive).
frame(cross, transitive).
frame(follow, transitive).
frame(follow, intransitive).
frame(give, ditransitive).
frame(know, transitive).
frame(know, sentential).
frame(own, transitive).
frame(pass, transitive).
frame(pass, intransitive).
frame(sell, transitive).
frame(sell, ditransitive).
frame(sleep, intransitive).
frame(visit, transitive).
frame(work, intransitive).
frame(write, transitive).
frame(write, intransitive).
frame(write, ditransitive).

quality(beautiful).
quality(green).
quality(large).
quality(long).
quality(old).
quality(small).
quality(tall).
quality(young).

degree(greener, green, more).
degree(greenest, green, most).
degree(larger, large, more).
degree(largest, large, most).
degree(longer, long, more).
degree(longest, long, most).
degree(older, old, more).
degree(oldest, old, most).
degree(smaller, small, more).
degree(smallest, small, most).
degree(taller, tall, more).
degree(tallest, tall, most).
degree(younger, young, more).
degree(youngest, young, most).

manner(often).
manner(quickly).
manner(seldom).
manner(slowly).

relation(at).
relation(behind).
relation(from).
relation(in).
relation(near).
relation(of).
relation(on).
relation(under).
relation(with).

determiner(a, singular).
determiner(all, plural).
determiner(each, singular).
determiner(every, singular).
determiner(no, _).
determiner(some, _).
determiner(the, _).

pronoun(he, singular, subject).
pronoun(him, singular, object).
pronoun(she, singular, subject).
pronoun(her, singular, object).
pronoun(it, singular, _).
pronoun(they, plural, subject).
pronoun(them, plural, object).

proper(ada).
proper(boris).
proper(clara).
proper(dmitri).

number_word(one, 1).
number_word(two, 2).
number_word(three, 3).
number_word(four, 4).
number_word(five, 5).
number_word(six, 6).
number_word(seven, 7).
number_word(eight, 8).
number_word(nine, 9).
number_word(ten, 10).
