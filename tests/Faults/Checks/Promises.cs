namespace Calibration.Faults.Checks;

/// <summary>What must hold whatever has failed.</summary>
public static class Promises
{
    public const string Outage = "An open verification takes readings through an outage";
    public const string Work = "Every verification finishes, and a repeat gets the first answer";
    public const string Readings = "Every acknowledged reading is there exactly once";
    public const string Documents = "Every approval has exactly one document, with no gap in the numbers";
    public const string News = "Registry and Scheduling heard of each document and withdrawal";
    public const string Messages = "No service has a message waiting or set aside";
    public const string Chains = "Every event's chain verifies, and every result recomputes";
    public const string Projections = "Every row of every projection equals its rebuild";
}
