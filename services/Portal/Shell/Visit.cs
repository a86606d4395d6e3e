using System.Globalization;
using System.Security.Claims;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Portal.Sessions;
using Calibration.ServiceDefaults.Hosting;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace Calibration.Portal.Shell;

/// <summary>One open tab: its language, and who is signed in there.</summary>
public sealed class Visit(CalibrationClient client, ServiceSettings settings)
{
    private ClaimsPrincipal user = new();

    /// <summary>Raised when the person's roles or labs have been read again.</summary>
    public event Action? Changed;

    public Language Language { get; private set; }

    /// <summary>The API, under the session's token.</summary>
    public CalibrationClient Api { get; private set; } = client;

    /// <summary>Empty on a page that needs no session.</summary>
    public Session Session { get; private set; } = new() { Caller = new(), Person = new() };

    public Caller Caller => Session.Caller;

    /// <summary>False for someone who has no role in any lab, such as an administrator of the institute alone.</summary>
    public bool InLab => Caller.Lab is { Id.Length: > 0 };

    /// <summary>The lab's date.</summary>
    public DateOnly Today => DateOnly.FromDateTime(Local(settings.Clock.GetUtcNow()).DateTime);

    /// <summary>The outside provider's word for this person, while it is fresh enough to sign with.</summary>
    public string? IdToken => user.IdToken(settings.Clock.GetUtcNow());

    /// <summary>Whether the person has any of these roles. It decides what is offered, never what is allowed.</summary>
    public bool Has(params Role[] roles) =>
        roles.Any(role =>
            Caller.Roles.Contains(role)
            || (role == Role.InstituteAdministrator && Session.Person.InstituteAdministrator)
        );

    /// <summary>An instant by the lab's clocks.</summary>
    public string Time(Timestamp? time) =>
        time is null
            ? ""
            : Local(time.ToDateTimeOffset()).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>Reads the session, which a page repeats after it has changed the person's own roles or labs.</summary>
    /// <exception cref="RpcException">The session has ended, or Registry is not answering.</exception>
    public async Task RefreshAsync()
    {
        Session = await Api.Identity.WhoAmIAsync(new());
        Changed?.Invoke();
    }

    internal void Begin(Language language, ClaimsPrincipal principal) =>
        (Language, user, Api) = (language, principal, Api.As(principal.Token()));

    private DateTimeOffset Local(DateTimeOffset instant) => InLab ? Caller.Lab.TimeAt(instant) : instant;
}
