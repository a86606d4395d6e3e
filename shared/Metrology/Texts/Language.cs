namespace Calibration.Metrology.Texts;

/// <summary>A language that texts are written in.</summary>
public enum Language
{
    /// <summary>English.</summary>
    English,

    /// <summary>Simplified Chinese.</summary>
    Chinese,
}
