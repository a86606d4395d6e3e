using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Api;
using Grpc.Core;

namespace Calibration.ServiceDefaults.Access;

/// <summary>The caller of a call, and what follows from their standing.</summary>
public static class Callers
{
    /// <summary>Whom the gate let in.</summary>
    public static Caller Caller(this ServerCallContext call) => (Caller)call.UserState[typeof(Caller)];

    /// <summary>The lab of the caller's token.</summary>
    public static string LabId(this ServerCallContext call) =>
        call.Caller().Lab.OrRefuse(() => Refuse.Denied("no_role")).Id;

    public static Actor Actor(this Caller caller) =>
        new()
        {
            Id = caller.Service.Length > 0 ? caller.Service : caller.PersonId,
            Name = caller.Name,
            KeyId = caller.KeyId,
        };

    /// <summary>Whether the caller may sign a record of this procedure at this time.</summary>
    public static bool IsAuthorised(this Caller caller, string procedure, DateTimeOffset now) =>
        caller.Authorisations.Any(authorisation =>
            authorisation.Procedure == procedure && CivilDates.Parse(authorisation.ValidUntil) >= caller.Lab.DateAt(now)
        );

    /// <exception cref="Api.RefusalException">They may not.</exception>
    public static void RequireAuthorisation(this Caller caller, string procedure, DateTimeOffset now)
    {
        if (!caller.IsAuthorised(procedure, now))
        {
            throw Refuse.Denied("not_authorised", caller.Name, procedure);
        }
    }
}
