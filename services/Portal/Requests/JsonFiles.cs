using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Portal.Shell;
using Google.Protobuf;

namespace Calibration.Portal.Requests;

/// <summary>Dropped files that hold one of the API's messages as JSON.</summary>
public static class JsonFiles
{
    /// <exception cref="RecordException">The file holds something else.</exception>
    public static TMessage Read<TMessage>(FileContent file)
        where TMessage : IMessage, new()
    {
        try
        {
            return JsonParser.Default.Parse<TMessage>(file.Content.ToStringUtf8().TrimStart('\uFEFF'));
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InvalidJsonException)
        {
            throw Refusals.At("", PortalComponent.Texts.Get("entry.bad_json", file.Name, error.Message));
        }
    }
}
