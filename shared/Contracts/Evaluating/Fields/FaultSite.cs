namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>A field of a record, as the place of a fault. A key names a text <c>record.key</c>.</summary>
internal readonly record struct FaultSite(string Path, FaultLog Log)
{
    /// <summary>Notes that the field is absent, and gives a stand-in for it.</summary>
    public T Lack<T>(T standIn, string key = "missing")
    {
        Log.Add(Path, missing: true, key);
        return standIn;
    }

    /// <summary>Notes that the field is absent, if it is.</summary>
    public void LackIf(bool absent, string key = "missing")
    {
        if (absent)
        {
            Log.Add(Path, missing: true, key);
        }
    }

    /// <summary>Notes that the field is bad.</summary>
    public void Refuse(string key, params object[] arguments) => Log.Add(Path, missing: false, key, arguments);

    /// <summary>Notes that the field is bad, if it is.</summary>
    public void RefuseIf(bool bad, string key, params object[] arguments)
    {
        if (bad)
        {
            Refuse(key, arguments);
        }
    }
}
