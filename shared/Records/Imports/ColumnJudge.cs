using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Basis = Calibration.Contracts.V1.ImportColumn.Types.Basis;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>Decides what each column of a table holds, by its heading and by its values. Columns that a person has mapped stay as they are.</summary>
internal static partial class ColumnJudge
{
    private const int ByValuesAlone = 2;

    private static readonly Meaning[] OfResult =
    [
        Meaning.Date,
        Meaning.ValidUntil,
        Meaning.Certificate,
        Meaning.Issuer,
        Meaning.Verdict,
    ];

    // What values can show under a heading that is unknown. Dates are not among them: they may be those of purchase.
    private static readonly Meaning[] SelfEvident =
    [
        Meaning.Output,
        Meaning.Range,
        Meaning.AccuracyClass,
        Meaning.Procedure,
        Meaning.Mandatory,
        Meaning.Name,
    ];

    public static void Judge(FoundTable table, LedgerKind kind)
    {
        var meanings = ImportMeanings.Of(kind);
        var bids = table
            .Columns.Where(column => column.Meaning == Meaning.Unspecified)
            .SelectMany(column => Weigh(column, table, kind).Select(guess => (Column: column, Guess: guess)))
            .Where(bid => meanings.Contains(bid.Guess.Meaning))
            .OrderByDescending(bid => bid.Guess.Score)
            .ToList();
        foreach (var (column, (meaning, score)) in bids)
        {
            if (column.Meaning == Meaning.Unspecified && IsFree(table, column, meaning, score))
            {
                var byHeading = column.Heading.MayBe(meaning) && column.Heading.Score > Guess.Doubtful;
                (column.Meaning, column.Basis) = (meaning, byHeading ? Basis.Heading : Basis.Values);
            }
        }

        foreach (var column in table.Columns)
        {
            column.Meaning = column.Meaning == Meaning.Unspecified ? Meaning.Unused : column.Meaning;
            if (column is { Basis: Basis.Values, Values.Count: > 0, Meaning: not Meaning.Unused })
            {
                column.Doubt = Faults.Texts.Get("import.byValues", ImportMeanings.Name(column.Meaning));
            }
            else if (
                column is { Basis: Basis.Unspecified, Heading.Score: 0 }
                && meanings.Contains(Meaning.Date)
                && Suits(column, Meaning.Date) == true
            )
            {
                column.Doubt = Faults.Texts.Get("import.unknownDates");
            }
        }

        JoinRounds(table);
    }

    /// <summary>Whether a column's values suit a meaning; null if any would.</summary>
    public static bool? Suits(FoundColumn column, Meaning meaning) =>
        meaning switch
        {
            _ when column.Values.Count == 0 => null,
            Meaning.RowNumber => column.Mostly(cell => cell.Text.Length < 7 && cell.Text.All(char.IsAsciiDigit)),
            Meaning.Name => column.Mostly(cell => InstrumentKinds.IsName(cell.Text)),
            Meaning.Date or Meaning.ValidUntil => column.Mostly(LooseDates.IsDateLike),
            Meaning.Range => column.Mostly(cell => LooseRanges.Read(cell, default, "Pa", true).Error is null),
            Meaning.Unit => column.Mostly(cell =>
                CellUnits.Find(cell.Text) is { Quantity: not "period" } || LatinUnit().IsMatch(cell.Text)
            ),
            Meaning.IntervalUnit => column.Mostly(cell => LooseIntervals.UnitOf(cell.Text) is not null),
            Meaning.AccuracyClass => column.Mostly(cell => Scalars.AccuracyClass(cell).Error is null),
            Meaning.Verdict => column.Mostly(cell => LedgerWords.ReadVerdict(cell).Error is null),
            Meaning.Mandatory => column.Mostly(cell => cell.Text.Contains('强', StringComparison.Ordinal)),
            _ => null,
        };

    private static IEnumerable<Guess> Weigh(FoundColumn column, FoundTable table, LedgerKind kind)
    {
        var heading = column.Heading;
        // In some countries Serial No. heads the rows' own numbers.
        if (
            (heading.Score < 8 || heading.MayBe(Meaning.Serial) && heading.Text.All(char.IsAscii))
            && CountsRows(column, table)
        )
        {
            return [new(Meaning.RowNumber, 10)];
        }

        if (column.Mostly(cell => Synonyms.Match("import.words.piece", cell.Text)))
        {
            return [];
        }

        if (Contradiction(column) is { } instead)
        {
            return instead;
        }

        if (heading.Score == 0)
        {
            Meaning[] evident = kind == LedgerKind.Customers ? [Meaning.Email, Meaning.Phone] : SelfEvident;
            return evident
                .Where(meaning => column.Mostly(cell => Shows(cell, meaning)))
                .Take(1)
                .Select(meaning => new Guess(meaning, ByValuesAlone));
        }

        return heading
            .Guesses.Where(guess => guess.Score > Guess.Doubtful || BearsOut(column, guess.Meaning, table))
            .Select(guess => guess with { Score = guess.Score + Bonus(column, guess.Meaning) });
    }

    // Of two columns that may be the name, that with names of instruments is. An empty column yields to a filled one.
    private static int Bonus(FoundColumn column, Meaning meaning) =>
        meaning switch
        {
            _ when column.Values.Count == 0 && !OfResult.Contains(meaning) && meaning != Meaning.Serial => -4,
            Meaning.Name when Suits(column, meaning) == true => 4,
            _ => 0,
        };

    // A bare 单位 is the institute if it names institutes, or stands among the certificate's columns.
    private static bool BearsOut(FoundColumn column, Meaning meaning, FoundTable table)
    {
        if (meaning != Meaning.Issuer)
        {
            return Suits(column, meaning) ?? (column.Values.Count > 0 || column.Heading.Guesses.Length == 1);
        }

        var neighbours = table.Columns.FindAll(other => Math.Abs(other.Number - column.Number) == 1);
        return column.Mostly(cell => Institute().IsMatch(cell.Text))
            || neighbours.Count == 2 && neighbours.TrueForAll(other => OfResult.Any(other.Heading.MayBe));
    }

    // What a column holds if its values are plainly not what its heading says; null if they may be.
    private static Guess[]? Contradiction(FoundColumn column) =>
        column.Heading.Guesses.FirstOrDefault().Meaning switch
        {
            Meaning.RowNumber when column.Mostly(cell => cell.Text.Length > 4 && cell.Text.Any(char.IsDigit)) =>
            [
                new(Meaning.Serial, 3),
                new(Meaning.AssetNumber, 3),
            ],
            Meaning.Model when column.Mostly(LooseRanges.IsPlainly) => [new(Meaning.Range, 5), new(Meaning.Model, 1)],
            Meaning.Interval
                when column.Mostly(cell => LooseDates.IsDateLike(cell) || LooseDates.Period(cell) is not null) =>
            [
                new(Meaning.ValidUntil, 5),
            ],
            Meaning.Serial
            or Meaning.AssetNumber
                when column.Mostly(cell => LooseRanges.IsPlainly(cell) || Shows(cell, Meaning.Name)) => [],
            _ => null,
        };

    private static bool Shows(GridCell cell, Meaning meaning) =>
        meaning switch
        {
            Meaning.Output => LooseRanges.Output(cell.Text) is ({ Unit: "mA" }, ""),
            Meaning.Range => LooseRanges.IsPlainly(cell),
            Meaning.AccuracyClass => cell.Text.EndsWith('级') && Scalars.AccuracyClass(cell).Error is null,
            Meaning.Procedure => cell.Text.StartsWith("JJ", StringComparison.Ordinal)
                && Regulation().IsMatch(cell.Text),
            Meaning.Mandatory => cell.Text.Contains("强检", StringComparison.Ordinal),
            Meaning.Name => !cell.Text.Any(char.IsDigit)
                && InstrumentKinds.InTitle(cell.Text) is not null
                && InstrumentKinds.IsName(cell.Text),
            Meaning.Email => cell.Text.Contains('@', StringComparison.Ordinal),
            _ => Telephone().IsMatch(cell.Text),
        };

    // 1, 2, 3 … are the rows' numbers. So are other small numbers in a run down the first column: they go on from another sheet.
    private static bool CountsRows(FoundColumn column, FoundTable table)
    {
        var numbers = column
            .Values.Take(200)
            .Select(cell =>
                cell.Text[0] != '0' && int.TryParse(cell.Text, CultureInfo.InvariantCulture, out var number)
                    ? number
                    : -1
            )
            .ToList();
        var steps = numbers.Zip(numbers.Skip(1)).Count(pair => pair.Second - pair.First is >= 1 and <= 3);
        var isRun = numbers.Count(number => number > 0) > 0.9 * numbers.Count && steps >= 0.7 * (numbers.Count - 1);
        var heading = column.Heading;
        if (column != table.Columns[0])
        {
            return isRun
                && numbers is [1, 2, ..]
                && heading.Score is > 0 and < 8
                && Array.Exists([Meaning.Serial, Meaning.AssetNumber, Meaning.Code], heading.MayBe);
        }

        var mayGoOn = heading.Score < 8 && !heading.MayBe(Meaning.Code);
        return isRun && (numbers is [1, 2, ..] || mayGoOn && numbers[0] < 1000);
    }

    private static bool IsFree(FoundTable table, FoundColumn column, Meaning meaning, int score)
    {
        if (meaning is Meaning.Unused or Meaning.RowNumber or Meaning.Remarks || table[meaning] is not { } taken)
        {
            return true;
        }

        // A row may hold several verifications, unless a person has given the meaning to a column that did not claim it.
        var dates = table.Columns.Count(other =>
            other.Heading.MayBe(Meaning.Date) && other.Heading.Score > Guess.Doubtful
        );
        var hasRounds = dates > 1 || column.Heading.Round != taken.Heading.Round && table[Meaning.Date] is null;
        return hasRounds && OfResult.Contains(meaning) && score > Guess.Doubtful && taken.Heading.MayBe(meaning);
    }

    // Ties each column of a result to its date: by the year or word in its heading, or else by standing next to it.
    private static void JoinRounds(FoundTable table)
    {
        var dating = table[Meaning.Date] is null ? Meaning.ValidUntil : Meaning.Date;
        var rounds = table.Columns.FindAll(column => column.Meaning == dating);
        foreach (
            var alike in table
                .Columns.Where(column => rounds.Count > 1 && OfResult.Contains(column.Meaning))
                .GroupBy(column => column.Meaning)
        )
        {
            var leads = alike.First().Number < rounds[0].Number;
            foreach (var column in alike)
            {
                var named = rounds.FindAll(round =>
                    round.Heading.Round.Length > 0 && round.Heading.Round == column.Heading.Round
                );
                var beside = leads
                    ? rounds.Find(round => round.Number >= column.Number)
                    : rounds.FindLast(round => round.Number <= column.Number);
                column.Round = named is [var only] ? only : null;
                column.Round ??= alike.Count() > 1 ? beside : null;
            }
        }
    }

    [GeneratedRegex("(计量|检测|测试|检验|校准|检定|质检|特检).*(院|所|中心|站|室|公司)$|自检|自校")]
    private static partial Regex Institute();

    [GeneratedRegex(
        "^(in ?(H2O|Hg|WC)|torr|psi[gad]|bar[ga]|°F|[a-z0-9³]{1,3}/(h|min)|%LEL)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LatinUnit();

    [GeneratedRegex("^JJ[GF] ?[0-9]{1,4}(?![0-9])")]
    private static partial Regex Regulation();

    [GeneratedRegex("^(1[3-9][0-9]{9}|0[0-9]{2,3}-[0-9]{7,8})$")]
    private static partial Regex Telephone();
}
