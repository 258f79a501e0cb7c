% Dates in the Gregorian calendar. A stamp counts seconds from 1970, an offset is in seconds west of
% Greenwich, and the local zone is UTC.

% Days from 1970. Years start in March, which puts the leap day last. A month or day may overflow.
'$day_number'(Y, M, D, Days) :-
    '$integer'(Y), '$integer'(M), '$integer'(D),
    Year is Y + (M - 3) div 12, Month is (M - 3) mod 12,
    Days is Year * 365 + Year div 4 - Year div 100 + Year div 400 + (153 * Month + 2) // 5 + D - 719469.

'$calendar'(Days, Y, M, D) :-
    Era is (Days + 719468) div 146097, InEra is (Days + 719468) mod 146097,
    Year is (InEra - InEra // 1460 + InEra // 36524 - InEra // 146096) // 365,
    InYear is InEra - (365 * Year + Year // 4 - Year // 100), Month is (5 * InYear + 2) // 153,
    D is InYear - (153 * Month + 2) // 5 + 1, M is (Month + 2) mod 12 + 1, Y is Era * 400 + Year + (Month + 2) // 12.

stamp_date_time(Stamp, Date, Zone) :-
    ( number(Stamp) -> true ; '$type_error'(float, Stamp) ),
    (   integer(Zone) -> Offset = Zone, Name = (-), Summer = (-)
    ;   Zone == 'UTC' -> Offset = 0, Name = 'UTC', Summer = (-)
    ;   Zone == local -> Offset = 0, Name = 'UTC', Summer = false
    ;   '$type_error'(timezone, Zone)
    ),
    Whole is floor(Stamp), Days is (Whole - Offset) div 86400, InDay is (Whole - Offset) mod 86400,
    '$calendar'(Days, Y, M, D), H is InDay // 3600, Min is InDay // 60 mod 60, S is InDay mod 60 + float(Stamp - Whole),
    Date = date(Y, M, D, H, Min, S, Offset, Name, Summer).

date_time_stamp(Date, Stamp) :-
    '$full_date'(Date, date(Y, M, D, H, Min, S, Offset, Zone, Summer)),
    '$day_number'(Y, M, D, Days), '$integer'(H), '$integer'(Min), ( number(S) -> true ; '$type_error'(float, S) ),
    ( var(Offset) -> Offset = 0, ignore(Zone = 'UTC'), ignore(Summer = false) ; '$integer'(Offset) ),
    Stamp is float(Days * 86400 + H * 3600 + Min * 60 + Offset) + S.

'$full_date'(Date, Full) :-
    (   nonvar(Date), Date = date(Y, M, D) -> Full = date(Y, M, D, 0, 0, 0, 0, 'UTC', false)
    ;   nonvar(Date), Date = date(_, _, _, _, _, _, _, _, _) -> Full = Date
    ;   '$type_error'(time, Date)
    ).

day_of_the_week(date(Y, M, D), Weekday) :- '$day_number'(Y, M, D, Days), Weekday is (Days + 3) mod 7 + 1.
day_of_the_year(date(Y, M, D), Day) :- '$day_number'(Y, M, D, Days), '$day_number'(Y, 1, 0, Start), Day is Days - Start.

date_time_value(Key, date(Y, M, D, H, Min, S, Offset, Zone, Summer), Value) :-
    member(Key-Value, [
        year-Y, month-M, day-D, hour-H, minute-Min, second-S, utc_offset-Offset, time_zone-Zone,
        daylight_saving-Summer, date-date(Y, M, D), time-time(H, Min, S)
    ]),
    Value \== (-).

'$month_names'(['January', 'February', 'March', 'April', 'May', 'June', 'July', 'August', 'September', 'October', 'November', 'December']).
'$day_names'(['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday']).

% Writing

format_time(Sink, Format, Time, Locale) :- ( Locale == posix -> format_time(Sink, Format, Time) ; '$domain_error'(locale, Locale) ).

format_time(Sink, Format, Time) :-
    ( number(Time) -> stamp_date_time(Time, Date, local) ; '$full_date'(Time, Date), date_time_stamp(Date, _) ),
    '$time_text'(Format, Date, Text), format(Sink, '~a', [Text]).

'$time_text'(Format, Date, Text) :- string_chars(Format, Chars), '$time_pieces'(Chars, Date, Pieces), atomics_to_string(Pieces, Text).

'$time_pieces'([], _, []).
'$time_pieces'([Char|Chars], Date, [Piece|Pieces]) :-
    (   Char \== '%' -> Piece = Char, Rest = Chars
    ;   Chars = [:, z|Rest] -> '$time_offset'(Date, :, Piece)
    ;   Chars = [Digit, f|Rest], char_type(Digit, digit(Places)) -> '$time_fraction'(Date, Places, Piece)
    ;   Chars = [Letter|Rest], '$time_field'(Letter, Date, Piece) -> true
    ;   ( Chars = [Letter|_] -> atom_concat('%', Letter, Bad) ; Bad = '%' ), '$raise'(error(existence_error(format, Bad), _))
    ),
    '$time_pieces'(Rest, Date, Pieces).

'$time_field'(Letter, Date, Text) :- '$time_alias'(Letter, Format), '$time_text'(Format, Date, Text).
'$time_field'(Letter, Date, Text) :- '$time_number'(Letter, Date, Value, Width, Fill), '$padded'(Value, Width, Fill, Text).
'$time_field'(Letter, Date, Text) :- memberchk(Letter-Long, [a-'A', b-'B', h-'B']), '$time_field'(Long, Date, Name), sub_atom(Name, 0, 3, _, Text).
'$time_field'('A', Date, Name) :- '$time_days'(Date, Weekday, _), '$day_names'(Names), nth1(Weekday, Names, Name).
'$time_field'('B', Date, Name) :- arg(2, Date, M), '$month_names'(Names), nth1(M, Names, Name).
'$time_field'(f, Date, Text) :- '$time_fraction'(Date, 6, Text).
'$time_field'(p, Date, Text) :- arg(4, Date, H), ( H < 12 -> Text = 'AM' ; Text = 'PM' ).
'$time_field'('P', Date, Text) :- arg(4, Date, H), ( H < 12 -> Text = am ; Text = pm ).
'$time_field'(z, Date, Text) :- '$time_offset'(Date, '', Text).
'$time_field'('Z', Date, Text) :- arg(8, Date, Zone), ( atom(Zone), Zone \== (-) -> Text = Zone ; Text = 'UTC' ).
'$time_field'(n, _, '\n').
'$time_field'(t, _, '\t').
'$time_field'('%', _, '%').

'$time_alias'(c, '%a %b %e %T %Y').
'$time_alias'(+, '%c').
'$time_alias'('D', '%m/%d/%y').
'$time_alias'(x, '%D').
'$time_alias'('F', '%Y-%m-%d').
'$time_alias'(r, '%I:%M:%S %p').
'$time_alias'('R', '%H:%M').
'$time_alias'('T', '%H:%M:%S').
'$time_alias'('X', '%T').

'$time_number'('Y', Date, Y, 0, 0'0) :- arg(1, Date, Y).
'$time_number'('C', Date, Y div 100, 2, 0'0) :- arg(1, Date, Y).
'$time_number'(y, Date, Y mod 100, 2, 0'0) :- arg(1, Date, Y).
'$time_number'(m, Date, M, 2, 0'0) :- arg(2, Date, M).
'$time_number'(d, Date, D, 2, 0'0) :- arg(3, Date, D).
'$time_number'(e, Date, D, 2, 32) :- arg(3, Date, D).
'$time_number'('H', Date, H, 2, 0'0) :- arg(4, Date, H).
'$time_number'(k, Date, H, 2, 32) :- arg(4, Date, H).
'$time_number'('I', Date, (H - 1) mod 12 + 1, 2, 0'0) :- arg(4, Date, H).
'$time_number'(l, Date, (H - 1) mod 12 + 1, 2, 32) :- arg(4, Date, H).
'$time_number'('M', Date, Min, 2, 0'0) :- arg(5, Date, Min).
'$time_number'('S', Date, floor(S), 2, 0'0) :- arg(6, Date, S).
'$time_number'(s, Date, round(Stamp), 0, 0'0) :- date_time_stamp(Date, Stamp).
'$time_number'(j, Date, Day, 3, 0'0) :- '$time_days'(Date, _, Day).
'$time_number'(u, Date, Weekday, 1, 0'0) :- '$time_days'(Date, Weekday, _).
'$time_number'(w, Date, Weekday mod 7, 1, 0'0) :- '$time_days'(Date, Weekday, _).
'$time_number'('U', Date, (Day + 6 - Weekday mod 7) // 7, 2, 0'0) :- '$time_days'(Date, Weekday, Day).
'$time_number'('W', Date, (Day + 7 - Weekday) // 7, 2, 0'0) :- '$time_days'(Date, Weekday, Day).
'$time_number'('V', Date, Week, 2, 0'0) :- '$iso_week'(Date, _, Week).
'$time_number'('G', Date, Year, 0, 0'0) :- '$iso_week'(Date, Year, _).
'$time_number'(g, Date, Year mod 100, 2, 0'0) :- '$iso_week'(Date, Year, _).

'$time_days'(date(Y, M, D, _, _, _, _, _, _), Weekday, Day) :- day_of_the_week(date(Y, M, D), Weekday), day_of_the_year(date(Y, M, D), Day).

% A week belongs to the year of its Thursday.
'$iso_week'(date(Y, M, D, _, _, _, _, _, _), Year, Week) :-
    '$day_number'(Y, M, D, Days), Thursday is Days - (Days + 3) mod 7 + 3, '$calendar'(Thursday, Year, Month, Day),
    day_of_the_year(date(Year, Month, Day), InYear), Week is (InYear + 6) // 7.

'$time_fraction'(Date, Places, Text) :-
    arg(6, Date, S), '$padded'(round((S - floor(S)) * 10 ^ Places) mod 10 ^ Places, Places, 0'0, Text).

'$time_offset'(Date, Separator, Text) :-
    arg(7, Date, Offset), ( Offset > 0 -> Sign = (-) ; Sign = (+) ),
    '$padded'(abs(Offset) // 3600, 2, 0'0, Hours), '$padded'(abs(Offset) // 60 mod 60, 2, 0'0, Minutes),
    atomics_to_string([Sign, Hours, Separator, Minutes], Text).

'$padded'(Expression, Width, Fill, Text) :- N is Expression, format(string(Text), '~*t~d~*|', [Fill, N, Width]).

% Reading

parse_time(Text, Stamp) :- parse_time(Text, _, Stamp).

parse_time(Text, Format, Stamp) :-
    string_codes(Text, Codes), '$time_in'(Format, date(Y, M, D), H, Min, S, Offset, Codes), !,
    date_time_stamp(date(Y, M, D, H, Min, S, Offset, -, -), Stamp).

'$time_in'(iso_8601, Date, H, Min, S, Offset, S0) :-
    '$fixed'(4, Y, S0, S1), '$maybe'(0'-, S1, S2), '$iso_day'(Y, Date, S2, S3),
    (   S3 == [] -> H = 0, Min = 0, S = 0, Offset = 0
    ;   S3 = [T|S4], memberchk(T, `T `), '$clock'(H, Min, S, S4, S5), '$zone'(Offset, S5)
    ).
'$time_in'(rfc_1123, date(Y, M, D), H, Min, S, Offset, Codes) :-
    split_string(Codes, " ", " ", [_, Day, Month, Year, Clock, Zone]), number_string(D, Day), number_string(Y, Year),
    '$month_names'(Names), nth1(M, Names, Name), sub_string(Name, 0, 3, _, Month),
    string_codes(Clock, ClockCodes), '$clock'(H, Min, S, ClockCodes, []), string_codes(Zone, ZoneCodes), '$zone'(Offset, ZoneCodes).

'$iso_day'(Y, date(Y, M, D), S0, S) :- '$fixed'(2, M, S0, S1), '$maybe'(0'-, S1, S2), '$fixed'(2, D, S2, S).
'$iso_day'(Y, date(Y, 1, D), S0, S) :- '$fixed'(3, D, S0, S).
'$iso_day'(Y, date(Y, M, 1), S0, S) :- '$fixed'(2, M, S0, S).
'$iso_day'(Y, date(Y, 1, D), [0'W|S0], S) :-
    '$fixed'(2, Week, S0, S1), ( '$maybe'(0'-, S1, S2), '$fixed'(1, Day, S2, S) -> true ; Day = 1, S = S1 ),
    day_of_the_week(date(Y, 1, 4), Fourth), D is Week * 7 + Day - Fourth - 3.

'$clock'(H, Min, Seconds, S0, S) :-
    '$fixed'(2, H, S0, S1), '$sixtieths'(Min, S1, S2), '$sixtieths'(Whole, S2, S3),
    (   S3 = [Point|S4], memberchk(Point, `.,`), '$span'(digit, [D|Ds], S4, S)
    ->  number_codes(Fraction, [0'0, 0'., D|Ds]), Seconds is Whole + Fraction
    ;   Seconds = Whole, S = S3
    ).

'$sixtieths'(N, S0, S) :- ( '$maybe'(0':, S0, S1), '$fixed'(2, N, S1, S) -> true ; N = 0, S = S0 ).

'$zone'(0, Codes) :- memberchk(Codes, [[], `Z`, `GMT`, `UTC`, `UT`]).
'$zone'(Offset, [Sign|S0]) :-
    memberchk(Sign-Way, [0'+ - -1, 0'- - 1]), '$fixed'(2, H, S0, S1), '$sixtieths'(Min, S1, []), Offset is Way * (H * 3600 + Min * 60).

'$maybe'(Code, S0, S) :- ( S0 = [Code|Rest] -> S = Rest ; S = S0 ).

'$fixed'(Count, N, S0, S) :- length(Digits, Count), append(Digits, S, S0), '$span'(digit, _, Digits, []), number_codes(N, Digits).
