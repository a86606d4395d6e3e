using System.Text.RegularExpressions;
using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>Reads an instrument or a standard from a row. Only a serial or an asset number is needed: any other cell may be set aside.</summary>
internal sealed partial class DeviceRowReader(ImportRow row, DateOnly today)
{
    private static readonly Meaning[] OfResult =
    [
        Meaning.Date,
        Meaning.ValidUntil,
        Meaning.Certificate,
        Meaning.Issuer,
        Meaning.Verdict,
    ];

    private readonly Device device = new();
    private MeasuringRange? output;
    private LedgerInterval? interval;

    private DecimalMarks Marks => row.Table.Marks;

    /// <param name="kind">The name for a row that has none.</param>
    public DeviceRow Read(string kind)
    {
        var name = row.Text(Meaning.Name);
        device.Name = name.Length > 0 ? name : kind;
        var assetNumber = ReadNumbers();
        device.Model = row.Text(Meaning.Model);
        (device.Manufacturer, device.Serial) = row.Parted(Meaning.Manufacturer, Meaning.Serial, device.Serial);
        device.Primary = row.Read(Meaning.Primary, (cell, _) => Scalars.Flag(cell)) is true;
        output = (MeasuringRange?)row.Read(Meaning.Output, ReadOutput);
        device.Range = ReadRange();
        ReadAccuracy();
        ReadPiston();
        var intervalUnit = row.Text(Meaning.IntervalUnit);
        interval = (LedgerInterval?)
            row.Read(Meaning.Interval, (cell, unit) =>
                LooseIntervals.Read(cell, intervalUnit.Length > 0 ? intervalUnit : unit)
            );
        return WithResult(new(device)) with
        {
            AssetNumber = assetNumber,
            Customer = row.Text(Meaning.Customer),
            Location = row.Text(Meaning.Location),
            Procedure = row.Text(Meaning.Procedure),
            Output = output,
            Mandatory = (bool?)row.Read(Meaning.Mandatory, (cell, _) => Scalars.Flag(cell)),
            IntervalMonths = interval?.Months is > 0 and var months ? months : null,
            AreaAtLimit = Number(Meaning.AreaAtLimit, "cm²"),
            Status = (Instrument.Types.Status?)row.Read(Meaning.Status, (cell, _) => LedgerWords.ReadStatus(cell)),
            Remarks = row.Remarks(),
        };
    }

    private string ReadNumbers()
    {
        device.Serial = row.Text(Meaning.Serial, 100, LedgerWords.ReadNumber);
        var assetNumber = row.Text(Meaning.AssetNumber, 100, LedgerWords.ReadNumber);
        if (device.Serial.Length + assetNumber.Length == 0)
        {
            row.RefuseWithout(
                row.Table[Meaning.Serial] is null ? Meaning.AssetNumber : Meaning.Serial,
                "import.needsNumber"
            );
        }
        else if (device.Serial.AsSpan().ContainsAny("、,;"))
        {
            row.Warn(Meaning.Serial, Faults.Texts.Get("import.severalSerials", Faults.Quote(device.Serial)));
        }

        return assetNumber;
    }

    private CellValue ReadOutput(GridCell cell, string unit)
    {
        var (signal, remainder) = LooseRanges.Output(char.IsDigit(cell.Text[^1]) ? cell.Text + unit : cell.Text);
        if (signal is not null && remainder.Length > 0)
        {
            row.Keep(Meaning.Output);
        }

        return signal is null ? CellValue.Refused("import.output", cell) : new(signal, null);
    }

    private MeasuringRange? ReadRange()
    {
        var meaning = row.Has(row.Table[Meaning.Range]) ? Meaning.Range : Meaning.Upper;
        var (ownUnit, lower) = (row.Text(Meaning.Unit), row.Table[Meaning.Lower]);
        if (meaning == Meaning.Upper && row.Has(lower) && !row.Has(row.Table[Meaning.Upper]))
        {
            row.SetAside(Meaning.Lower, Faults.Texts.Get("cell.range", Faults.Quote(row[lower!].Text)));
        }

        var read = (LedgerRange?)row.Read(meaning, (cell, headed) =>
            {
                var unit = ownUnit.Length > 0 ? ownUnit : headed;
                var text =
                    meaning == Meaning.Upper && row.Has(lower)
                        ? $"{WithUnit(row[lower!].Text, ownUnit.Length > 0 ? "" : lower!.Unit)}~{cell.Text}"
                        : WithoutOutput(cell.Text);
                return LooseRanges.Read(cell with { Text = text }, Marks, unit, OfPressure().IsMatch(device.Name));
            });
        if (read is { Assumed: true })
        {
            row.Warn(
                meaning,
                Faults.Texts.Get(
                    "import.rangeAssumed",
                    Faults.Quote(row[row.Table[meaning]!].Text),
                    RegisterFiles.Show(read.Range)
                )
            );
        }

        if (read is { SaysMore: true })
        {
            row.Keep(meaning);
        }

        return read?.Range;
    }

    // 0~1.6MPa/4~20mA gives both.
    private string WithoutOutput(string text)
    {
        if (output is not null || LooseRanges.Output(text) is not ({ } signal, { Length: > 3 } remainder))
        {
            return text;
        }

        output = signal;
        return remainder;
    }

    private static string WithUnit(string number, string unit) => char.IsDigit(number[^1]) ? number + unit : number;

    // Ledgers put a class under 允差 and an error under 准确度, so each column may hold either.
    private void ReadAccuracy()
    {
        var rangeUnit = device.Range?.Unit ?? "";
        object?[] found =
        [
            row.Read(Meaning.AccuracyClass, (cell, _) =>
                ReadMpe(cell, "") is { Error: null } mpe && ReadClass(cell).Error is not null ? mpe : ReadClass(cell)
            ),
            row.Read(Meaning.Mpe, (cell, unit) => cell.Text.EndsWith('级') ? ReadClass(cell) : ReadMpe(cell, unit)),
        ];
        device.Mpe = found.OfType<Mpe>().LastOrDefault();
        Set(found.OfType<double>().Cast<double?>().FirstOrDefault(), value => device.AccuracyClass = value);
        Set(Number(Meaning.MpeOfReading, "%", 0), value => (device.Mpe ??= new()).PercentOfReading = value);
        Set(Number(Meaning.MpeOfSpan, "%", 0), value => (device.Mpe ??= new()).PercentOfSpan = value);
        Set(Number(Meaning.MpeAbsolute, rangeUnit, 0), value => (device.Mpe ??= new()).Absolute = value);

        CellValue ReadMpe(GridCell cell, string unit) =>
            PermissibleErrors.Read(cell with { Text = WithUnit(cell.Text, unit) }, Marks, rangeUnit);
    }

    // ±1 is an error in some unit, and no class.
    private static CellValue ReadClass(GridCell cell) =>
        Scalars.AccuracyClass(cell) is { Value: > 0.0 and <= 100.0 } found
        && (cell.Text[0] != '±' || cell.Text.Contains('%', StringComparison.Ordinal))
            ? found
            : CellValue.Refused("cell.class", cell);

    private void ReadPiston()
    {
        Set(Number(Meaning.Area, "cm²"), value => (device.Piston ??= new()).A0Cm2 = value);
        Set(Number(Meaning.Distortion, "MPa⁻¹", -1e-3, 1e-3), value => (device.Piston ??= new()).LambdaPerMpa = value);
        Set(Number(Meaning.Expansion, "℃⁻¹", -1e-3, 1e-3), value => (device.Piston ??= new()).ExpansionPerC = value);
        Set(Number(Meaning.AreaMpe, "%"), value => (device.Piston ??= new()).AreaMpePercent = value);
    }

    private static void Set(double? number, Action<double> set)
    {
        if (number is { } value)
        {
            set(value);
        }
    }

    private double? Number(Meaning meaning, string unit, double least = 1e-12, double most = 1e12) =>
        (double?)row.Read(meaning, (cell, headed) =>
            {
                var read = Quantities.Read(
                    cell with
                    {
                        Text = WithUnit(cell.Text, headed).TrimStart('±'),
                    },
                    CellUnits.Of(unit),
                    Marks
                );
                return read.Value is double number && (number < least || number > most)
                    ? CellValue.Refused("cell.magnitude", cell)
                    : read;
            });

    private DeviceRow WithResult(DeviceRow entry)
    {
        row.Round = LatestRound();
        var date = (DateOnly?)row.Read(Meaning.Date, (cell, order) => LooseDates.Read(cell, order, today));
        DateOnly? validUntil = null;
        switch (row.Read(Meaning.ValidUntil, ReadValidity))
        {
            case DateOnly day:
                validUntil = day;
                break;
            case LedgerInterval length:
                interval = length;
                break;
            case (DateOnly from, DateOnly to):
                (date, validUntil) = (date ?? from, to);
                break;
        }

        var cited = row.Text(Meaning.Certificate, 100, LedgerWords.ReadNumber);
        var (issuer, number) = row.Parted(Meaning.Issuer, Meaning.Certificate, cited);
        var verdict = (Verdict?)row.Read(Meaning.Verdict, (cell, _) => LedgerWords.ReadVerdict(cell))
            ?? Verdict.Unspecified;
        if (date > today || validUntil < date)
        {
            row.Warn(
                Meaning.Date,
                Faults.Texts.Get(date > today ? "import.future" : "import.endsFirst", date, validUntil)
            );
            foreach (var meaning in OfResult.Where(meaning => row.Has(row.ColumnOf(meaning))))
            {
                row.Keep(meaning);
            }

            return entry;
        }

        (device.Certificate, device.ValidUntil) = (number, validUntil.Iso());
        return entry with
        {
            VerifiedOn = date,
            ComputedValidity = validUntil is null && date is { } first ? interval?.LastDay(first) : null,
            VerifiedBy = issuer,
            Verdict = verdict,
        };
    }

    // 有效期 may be a last day, a length such as 1年, or a period from one day to another.
    private CellValue ReadValidity(GridCell cell, string order)
    {
        if (
            LooseDates.Period(cell) is var (from, to)
            && (Dates.Read(from).Value, Dates.Read(to).Value) is (DateOnly first, DateOnly last)
        )
        {
            return new((first, last), null);
        }

        var date = LooseDates.Read(cell, order, today);
        var length = date.Error is null
            ? date
            : LooseIntervals.Read(cell, row.ColumnOf(Meaning.ValidUntil)!.Heading.Unit);
        return length.Error is null && !LooseDates.IsDateLike(cell) && cell.Text is not ['2', '0', _, _]
            ? length
            : date;
    }

    // A date that is unreadable or ahead may be the latest. It wins if the row has a certificate that would otherwise join an older date.
    private FoundColumn? LatestRound()
    {
        var sharesCells = row.Table.Columns.Exists(column =>
            column is { Round: null, Meaning: Meaning.Certificate or Meaning.ValidUntil } && row.Has(column)
        );
        var rounds = row.Table.Columns.FindAll(column => column.Round == column);
        return rounds.Where(row.Has).MaxBy(Rank)
            ?? rounds.LastOrDefault(round =>
                row.Table.Columns.Exists(column => column.Round == round && row.Has(column))
            );

        DateOnly Rank(FoundColumn round)
        {
            if (
                LooseDates.Read(row[round], round.Unit, today).Value is DateOnly day
                && (day <= today || round.Meaning == Meaning.ValidUntil)
            )
            {
                return day;
            }

            return sharesCells ? DateOnly.MaxValue : DateOnly.MinValue;
        }
    }

    [GeneratedRegex("压|真空|氧|乙炔|pressure|vacuum|gau?ge", RegexOptions.IgnoreCase)]
    private static partial Regex OfPressure();
}
