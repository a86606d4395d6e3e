using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>The faults of one record: the first of each field, in the order in which they were found.</summary>
internal sealed class FaultLog
{
    public static readonly TextCatalog Catalog = new(typeof(FaultLog).Assembly);

    private readonly List<RecordFault> faults = [];
    private readonly HashSet<string> fields = [];

    public IReadOnlyList<RecordFault> Faults => faults;

    public bool HasBadValue { get; private set; }

    /// <summary>How often a value that was needed could not be had.</summary>
    public int Gaps { get; set; }

    public void Add(string field, bool missing, string key, params object[] arguments) =>
        Add(new(field, Catalog.Get("record." + key, arguments), missing));

    public void Add(RecordFault fault)
    {
        Gaps++;
        if (fields.Add(fault.Field))
        {
            faults.Add(fault);
            HasBadValue |= !fault.Missing;
        }
    }
}
