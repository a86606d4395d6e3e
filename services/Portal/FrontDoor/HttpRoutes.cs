using System.Text.RegularExpressions;
using Google.Api;
using MethodDescriptor = Google.Protobuf.Reflection.MethodDescriptor;
using ServiceDescriptor = Google.Protobuf.Reflection.ServiceDescriptor;

namespace Calibration.Portal.FrontDoor;

/// <summary>The HTTP routes that a service's <c>google.api.http</c> options declare.</summary>
internal static partial class HttpRoutes
{
    public static IEnumerable<(string Verb, string Pattern)> Of(ServiceDescriptor service) =>
        service.Methods.SelectMany(Rules).Select(rule => (rule.Verb, PatternOf(rule.Template)));

    /// <summary>A method's routes, as they are declared.</summary>
    public static IEnumerable<(string Verb, string Template, bool HasBody)> Rules(MethodDescriptor method) =>
        method.GetOptions()?.GetExtension(AnnotationsExtensions.Http) is not { } first
            ? []
            : first
                .AdditionalBindings.Prepend(first)
                .Select(rule =>
                {
                    var (verb, template) = rule.PatternCase switch
                    {
                        HttpRule.PatternOneofCase.Get => (HttpMethods.Get, rule.Get),
                        HttpRule.PatternOneofCase.Put => (HttpMethods.Put, rule.Put),
                        HttpRule.PatternOneofCase.Post => (HttpMethods.Post, rule.Post),
                        HttpRule.PatternOneofCase.Delete => (HttpMethods.Delete, rule.Delete),
                        HttpRule.PatternOneofCase.Patch => (HttpMethods.Patch, rule.Patch),
                        _ => (rule.Custom.Kind, rule.Custom.Path),
                    };
                    return (verb, template, rule.Body.Length > 0);
                });

    /// <summary>A path template as an ASP.NET route. The variables' names do not matter here, so they are numbered.</summary>
    private static string PatternOf(string template)
    {
        var count = 0;
        var wildcards = Variable()
            .Replace(template, variable => variable.Groups[1].Success ? variable.Groups[1].Value : "*");
        return Wildcard()
            .Replace(wildcards, wildcard =>
                FormattableString.Invariant($"{{{(wildcard.Length == 2 ? "**" : "")}p{count++}}}")
            );
    }

    [GeneratedRegex(@"\{[\w.]+(?:=([^}]+))?\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\*\*?")]
    private static partial Regex Wildcard();
}
