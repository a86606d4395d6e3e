using Calibration.Metrology.Texts;

namespace Calibration.Documents;

/// <summary>A document cannot be written as asked. Nothing was produced.</summary>
/// <param name="field">The field at fault, such as <c>record.customer</c> or <c>issuer.logo</c>; <c>fonts</c> if they are not installed.</param>
/// <param name="text">The cause, and what to do.</param>
public sealed class DocumentException(string field, Text text) : Exception($"{field}: {text.English}")
{
    /// <summary>The field at fault.</summary>
    public string Field { get; } = field;

    /// <summary>The cause, and what to do.</summary>
    public Text Text { get; } = text;
}
