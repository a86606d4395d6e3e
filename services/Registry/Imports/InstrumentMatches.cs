using Calibration.Records.Imports;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;

namespace Calibration.Registry.Imports;

/// <summary>A registered instrument, as it is compared with a ledger's rows.</summary>
internal sealed record KnownInstrument(InstrumentState State, string Owner)
{
    public InstrumentMarks Marks { get; } = InstrumentMarks.Of(State.Details, Owner);
}

/// <summary>Finds the registered instrument that each row is. The surest matches are made first, and no instrument serves two rows.</summary>
internal sealed class InstrumentMatches(IReadOnlyList<KnownInstrument> known, IEnumerable<string> moved)
{
    private readonly ILookup<string, KnownInstrument> bySerial = known.ToLookup(instrument =>
        instrument.State.SerialKey
    );
    private readonly ILookup<string, KnownInstrument> byAssetNumber = known.ToLookup(instrument =>
        instrument.Marks.AssetNumber
    );
    private readonly HashSet<string> movedSerials = [.. moved.Select(Register.Key)];
    private readonly HashSet<string> taken = [];

    private enum Likeness
    {
        Same,
        Corrected,
        OwnerUnstated,
        Moved,
        Another,
    }

    /// <summary>For each row, the instruments that it is likeliest to be: none if it is new, and several if that cannot be told.</summary>
    public List<KnownInstrument>[] Match(IReadOnlyList<(DeviceRow Value, InstrumentMarks Marks)> rows)
    {
        var matches = rows.Select(_ => new List<KnownInstrument>()).ToArray();
        foreach (var likeness in Enum.GetValues<Likeness>().SkipLast(1))
        {
            foreach (var (index, (row, marks)) in rows.Index().Where(entry => matches[entry.Index].Count == 0))
            {
                var found = Candidates(row, marks).Where(other => LikenessOf(row, marks, other) == likeness).ToList();
                var tagged = found.FindAll(other => marks.HasSameAssetNumber(other.Marks));
                matches[index] = tagged.Count > 0 ? tagged : found;
                taken.UnionWith(matches[index] is [var only] ? [only.State.Id] : []);
            }
        }

        return matches;
    }

    /// <summary>An instrument with a row's serial that no row of the file is; null if there is none.</summary>
    public KnownInstrument? Namesake(DeviceRow row) =>
        row.Device.Serial.Length == 0
            ? null
            : bySerial[Register.Key(row.Device.Serial)].FirstOrDefault(other => !taken.Contains(other.State.Id));

    // An asset number links a row and an entry only if one of them has no serial. Otherwise the instrument at that tag was replaced.
    private IEnumerable<KnownInstrument> Candidates(DeviceRow row, InstrumentMarks marks)
    {
        var serial = Register.Key(row.Device.Serial);
        var numbered = serial.Length > 0 ? bySerial[serial] : [];
        var tagged = marks.AssetNumber.Length > 0 ? byAssetNumber[marks.AssetNumber] : [];
        return numbered
            .Concat(tagged.Where(other => serial.Length == 0 || other.State.SerialKey.Length == 0))
            .Where(other => !taken.Contains(other.State.Id));
    }

    private Likeness LikenessOf(DeviceRow row, InstrumentMarks marks, KnownInstrument other)
    {
        var serial = Register.Key(row.Device.Serial);
        var hasSerial = serial.Length > 0 && serial == other.State.SerialKey;
        var (differences, hasOtherMake) = (marks.Differences(other.Marks), marks.HasOtherMake(other.Marks));
        var hasCertificate =
            row.Device.Certificate.Length > 0
            && other.State.Standing.Any(result => result.Number == row.Device.Certificate);
        var isBorneOut =
            hasCertificate || hasSerial && (marks.HasSameMake(other.Marks) || marks.HasSameAssetNumber(other.Marks));
        var agrees = differences == 0 && !hasOtherMake;
        var hasMoved =
            hasSerial
            && (
                marks.HasSameMake(other.Marks)
                || movedSerials.Contains(serial)
                || movedSerials.Contains("*") && !hasOtherMake
            );
        return (marks.Owner == other.Marks.Owner, marks.HasOtherOwner(other.Marks)) switch
        {
            (true, _) when agrees => Likeness.Same,
            (true, _) when isBorneOut || differences < 2 && !hasOtherMake => Likeness.Corrected,
            (false, false) when agrees || isBorneOut && differences < 2 => Likeness.OwnerUnstated,
            _ => hasMoved ? Likeness.Moved : Likeness.Another,
        };
    }
}
