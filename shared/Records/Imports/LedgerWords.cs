using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Imports;

/// <summary>Reads the words with which ledgers give a status, a verdict or the lack of a number.</summary>
internal static partial class LedgerWords
{
    private static readonly Instrument.Types.Status[] Statuses =
    [
        Instrument.Types.Status.InService,
        Instrument.Types.Status.OutOfService,
        Instrument.Types.Status.Retired,
    ];

    public static CellValue ReadStatus(GridCell cell)
    {
        var status = Array.Find(Statuses, status => Synonyms.Match($"import.words.{status}", cell.Text));
        return status == default ? CellValue.Refused("import.status", cell) : new(status, null);
    }

    public static CellValue ReadVerdict(GridCell cell) =>
        Scalars.Conformity(cell).Value switch
        {
            bool passed => new(passed ? Verdict.Pass : Verdict.Fail, null),
            _ when Failed().IsMatch(cell.Text) => new(Verdict.Fail, null),
            _ when Passed().IsMatch(Typing.Fold(cell.Text)) => new(Verdict.Pass, null),
            _ when Synonyms.Match("import.words.Calibrated", cell.Text) => new(Verdict.Calibrated, null),
            _ => CellValue.Refused("cell.conformity", cell),
        };

    /// <summary>A serial, an asset number or a certificate's number.</summary>
    public static CellValue ReadNumber(GridCell cell)
    {
        if (cell.Kind == CellKind.Date)
        {
            return CellValue.Refused("import.dateForText", cell);
        }

        var isAbsent = cell.Kind == CellKind.Text && Synonyms.Match("import.words.unknown", cell.Text);
        return isAbsent ? CellValue.Refused("import.noNumber", cell) : Scalars.Identifier(cell);
    }

    [GeneratedRegex(
        @"^(检定|校准|检验)?(不合格|不符合|超差)|^(oot|out of tol(erance)?|rejected|reject)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Failed();

    [GeneratedRegex(
        @"^((检定|校准|检验|确认|调[整修]后|复检)?合格|准用|准予.*使用|满足(使用)?要求|(符合)?[0-9.]+级(合格"
            + @"|要求)?|(合格[,(]?)(符合)?[0-9.]+级\)?|in tol(erance)?|within (tolerance|spec)|accepted|acceptable"
            + @"|satisfactory)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Passed();
}
