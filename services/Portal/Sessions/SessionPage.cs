using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Portal.Controls;
using Calibration.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace Calibration.Portal.Sessions;

/// <summary>A page that is a plain form, because its answer sets the session's cookie.</summary>
public abstract class SessionPage : PortalPage
{
    [SupplyParameterFromQuery]
    public string? Back { get; set; }

    [CascadingParameter]
    protected HttpContext Http { get; set; } = null!;

    /// <summary>The API with no token, so that one which has ended is not in the way.</summary>
    protected CalibrationClient Anonymous => Api.As(null);

    protected string Posted(string field) => Http.Request.HasFormContentType ? Http.Request.Form[field].ToString() : "";

    /// <summary>A new password, which has been typed twice.</summary>
    protected string Repeated(string field)
    {
        if (Posted(field) != Posted("repeat"))
        {
            throw Refusals.At("repeat", Texts.Get("password.differs"));
        }

        return Posted(field);
    }

    protected async Task EnterAsync(SignInRequest request, string? back)
    {
        var session = await Anonymous.Identity.SignInAsync(request);
        await Http.KeepAsync(session);
        Http.Response.Redirect(
            session.Person.MustChangePassword
                ? "/password?back=" + Uri.EscapeDataString(SessionCookie.Local(back))
                : SessionCookie.Local(back)
        );
    }
}
