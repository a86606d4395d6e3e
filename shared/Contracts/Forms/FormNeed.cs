namespace Calibration.Contracts.Forms;

/// <summary>How much the work in hand needs a box or a section, from least to most.</summary>
internal enum FormNeed
{
    /// <summary>It does not apply, or is seldom wanted. It is printed only if it has a value.</summary>
    Rare,

    /// <summary>Paper has room for it, and a screen folds it away.</summary>
    Occasional,

    /// <summary>It is in plain sight.</summary>
    Optional,

    /// <summary>It is in plain sight, and marked.</summary>
    Required,
}
