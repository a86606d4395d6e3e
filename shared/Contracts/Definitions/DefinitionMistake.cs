using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Definitions;

/// <summary>One thing that is wrong in a definition's file.</summary>
/// <param name="Line">Its line, from 1.</param>
/// <param name="Code">A stable name for its kind, such as <c>unknown_name</c>.</param>
/// <param name="Cause">What is wrong.</param>
/// <param name="Suggestion">What to do about it.</param>
internal sealed record DefinitionMistake(int Line, string Code, Text Cause, Text Suggestion)
{
    public Text Message => DefinitionTexts.Get("mistake", Line, Cause, Suggestion);

    public string In(Language language) => Message.In(language);

    public override string ToString() => Message.English;
}
