using Calibration.Metrology.Texts;
using Grpc.Core;

namespace Calibration.ServiceDefaults.Api;

/// <summary>
/// Words refusals from a catalogue. The key same_person gives the reason SAME_PERSON and the text under
/// refusal.same_person.
/// </summary>
public sealed class RefusalFactory(TextCatalog texts)
{
    /// <summary>The request is wrong in itself.</summary>
    public RefusalException Invalid(string field, string key, params object?[] arguments) =>
        Of(StatusCode.InvalidArgument, field, key, arguments);

    /// <summary>There is no such thing in the caller's lab. Another lab's is not found either.</summary>
    public RefusalException NotFound(string field, string key, params object?[] arguments) =>
        Of(StatusCode.NotFound, field, key, arguments);

    public RefusalException Exists(string field, string key, params object?[] arguments) =>
        Of(StatusCode.AlreadyExists, field, key, arguments);

    /// <summary>The request is sound, but not as things stand.</summary>
    public RefusalException Precondition(string field, string key, params object?[] arguments) =>
        Of(StatusCode.FailedPrecondition, field, key, arguments);

    /// <summary>Someone else has changed what the caller saw.</summary>
    public RefusalException Aborted(string field, string key, params object?[] arguments) =>
        Of(StatusCode.Aborted, field, key, arguments);

    public RefusalException Denied(string key, params object?[] arguments) =>
        Of(StatusCode.PermissionDenied, "", key, arguments);

    public RefusalException Unauthenticated(string key, params object?[] arguments) =>
        Of(StatusCode.Unauthenticated, "", key, arguments);

    /// <summary>The same request may succeed later.</summary>
    public RefusalException Unavailable(string key, params object?[] arguments) =>
        Of(StatusCode.Unavailable, "", key, arguments);

    public RefusalException Of(StatusCode code, string field, string key, params object?[] arguments) =>
        RefusalException.Of(code, key.ToUpperInvariant(), [new(field, texts.Get("refusal." + key, arguments))]);
}
