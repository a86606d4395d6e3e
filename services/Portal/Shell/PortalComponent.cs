using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Portal.Controls;
using Calibration.Portal.Requests;
using Calibration.Portal.Sessions;
using Grpc.Core;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace Calibration.Portal.Shell;

/// <summary>A part of a page that speaks the user's language and calls the API.</summary>
public abstract class PortalComponent : ComponentBase
{
    /// <summary>The portal's texts.</summary>
    public static TextCatalog Texts { get; } = new(typeof(PortalComponent).Assembly);

    [Inject]
    protected Visit Visit { get; set; } = null!;

    [Inject]
    protected NavigationManager Navigation { get; set; } = null!;

    [Inject]
    protected Prompts Prompts { get; set; } = null!;

    [Inject]
    protected IJSRuntime Browser { get; set; } = null!;

    protected CalibrationClient Api => Visit.Api;

    /// <summary>The address of this page, for a way back to it.</summary>
    protected string Here => "/" + Navigation.ToBaseRelativePath(Navigation.Uri);

    protected string T(string key, params object?[] arguments) => Texts.Get(key, arguments).In(Visit.Language);

    protected string T(Text text) => text.In(Visit.Language);

    protected string T(Finding finding) =>
        ApiWords.OfFinding(Either(finding.Message, finding.MessageZh), Visit.Language);

    /// <summary>A person's name. A service, whose id is its name, is "System".</summary>
    protected string T(Actor? actor) =>
        actor is { Id.Length: > 0 } && actor.Id == actor.Name ? T("shell.system") : actor?.Name ?? "";

    /// <summary>
    /// A choice's name, under a key such as <c>Verification.State.InReview</c> or <c>Role.Verifier</c>; empty for an
    /// unspecified one.
    /// </summary>
    protected string T(Enum choice) =>
        choice.ToString() == "Unspecified"
            ? ""
            : T(
                $"{choice.GetType().DeclaringType?.DeclaringType?.Name}.{choice.GetType().Name}.{choice}".TrimStart('.')
            );

    /// <summary>A regulation's number, or the name of a procedure that has none.</summary>
    protected string ProcedureName(string id) =>
        id.StartsWith("JJ", StringComparison.Ordinal) ? id : T(Glossary.Procedure(id));

    /// <summary>The wording in the user's language, or the other one where that is empty.</summary>
    protected string Either(string english, string chinese) =>
        (Visit.Language == Language.Chinese && chinese.Length > 0) || english.Length == 0 ? chinese : english;

    /// <summary>Runs calls, and gives their refusal or null. A session that has ended leads to the sign-in page and back.</summary>
    protected async Task<ApiError?> AttemptAsync(Func<Task> calls)
    {
        try
        {
            await calls();
            return null;
        }
        catch (RpcException refusal)
        {
            var error = ApiError.From(refusal);
            if (error.Code == StatusCode.Unauthenticated && RendererInfo.IsInteractive)
            {
                Navigation.NavigateTo(SessionCookie.SignInLink(Here), forceLoad: true);
            }

            return error.Reason.Length > 0
                ? error.InWords()
                : error with
                {
                    Message = Texts.Get("shell.unreachable", error.Message),
                };
        }
        catch (RecordException faulty)
        {
            return Refusals.Of(faulty).InWords();
        }
    }

    /// <summary>Runs calls that have no form of their own, and announces their refusal. True if there was none.</summary>
    protected async Task<bool> TryAsync(Func<Task> calls)
    {
        var error = await AttemptAsync(calls);
        if (error is not null)
        {
            Prompts.Announce(T(error.Message), Tone.Bad);
        }

        return error is null;
    }

    /// <summary>Hands the browser a file that has no address; see <see cref="Downloads"/> for those that do.</summary>
    protected async Task SaveFileAsync(string name, byte[] content)
    {
        using var stream = new DotNetStreamReference(new MemoryStream(content));
        await Browser.InvokeVoidAsync("portal.save", name, stream);
    }
}
