using Calibration.Metrology.Texts;
using Grpc.Core;

namespace Calibration.ServiceDefaults.Api;

/// <summary>
/// Words refusals from a catalogue. The key same_person gives the reason SAME_PERSON and the text under
/// refusal.same_person.
/// </summary>
public sealed class Refusals(TextCatalog texts)
{
    /// <summary>The request is wrong in itself.</summary>
    public Refusal Invalid(string field, string key, params object?[] arguments) =>
        Of(StatusCode.InvalidArgument, field, key, arguments);

    /// <summary>There is no such thing in the caller's lab. Another lab's is not found either.</summary>
    public Refusal NotFound(string field, string key, params object?[] arguments) =>
        Of(StatusCode.NotFound, field, key, arguments);

    public Refusal Exists(string field, string key, params object?[] arguments) =>
        Of(StatusCode.AlreadyExists, field, key, arguments);

    /// <summary>The request is sound, but not as things stand.</summary>
    public Refusal Precondition(string field, string key, params object?[] arguments) =>
        Of(StatusCode.FailedPrecondition, field, key, arguments);

    /// <summary>Someone else has changed what the caller saw.</summary>
    public Refusal Aborted(string field, string key, params object?[] arguments) =>
        Of(StatusCode.Aborted, field, key, arguments);

    public Refusal Denied(string key, params object?[] arguments) =>
        Of(StatusCode.PermissionDenied, "", key, arguments);

    public Refusal Unauthenticated(string key, params object?[] arguments) =>
        Of(StatusCode.Unauthenticated, "", key, arguments);

    /// <summary>The same request may succeed later.</summary>
    public Refusal Unavailable(string key, params object?[] arguments) =>
        Of(StatusCode.Unavailable, "", key, arguments);

    public Refusal Of(StatusCode code, string field, string key, params object?[] arguments) =>
        Refusal.Of(code, key.ToUpperInvariant(), [new(field, texts.Get("refusal." + key, arguments))]);
}
