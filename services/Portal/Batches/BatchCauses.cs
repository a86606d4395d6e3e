using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Portal.Requests;

namespace Calibration.Portal.Batches;

/// <summary>Why one of many was refused, in words, and short enough for its row of a list.</summary>
internal static class BatchCauses
{
    private const int MostLines = 5;

    public static string Of(OpeningRefusal refusal, Language language) =>
        Brief(new Text(refusal.Message, refusal.MessageZh).InWords().In(language));

    public static string Of(SigningRefusal refusal, Language language) =>
        Brief(new Text(refusal.Message, refusal.MessageZh).InWords().In(language));

    /// <param name="error">It is in words already.</param>
    public static string Of(ApiError error, Language language) => Brief(error.Message.In(language));

    private static string Brief(string message)
    {
        var lines = message.Split('\n');
        return lines.Length > MostLines ? string.Join('\n', lines[..MostLines]) + "\n…" : message;
    }
}
