using System.Text.RegularExpressions;
using Google.Api;
using ServiceDescriptor = Google.Protobuf.Reflection.ServiceDescriptor;

namespace Calibration.Portal.FrontDoor;

/// <summary>The HTTP routes that a service's <c>google.api.http</c> options declare.</summary>
internal static partial class HttpRoutes
{
    public static IEnumerable<(string Verb, string Pattern)> Of(ServiceDescriptor service) => service.Methods
        .Select(method => method.GetOptions()?.GetExtension(AnnotationsExtensions.Http))
        .OfType<HttpRule>()
        .SelectMany(rule => rule.AdditionalBindings.Prepend(rule))
        .Select(rule => rule.PatternCase switch
        {
            HttpRule.PatternOneofCase.Get => (HttpMethods.Get, rule.Get),
            HttpRule.PatternOneofCase.Put => (HttpMethods.Put, rule.Put),
            HttpRule.PatternOneofCase.Post => (HttpMethods.Post, rule.Post),
            HttpRule.PatternOneofCase.Delete => (HttpMethods.Delete, rule.Delete),
            HttpRule.PatternOneofCase.Patch => (HttpMethods.Patch, rule.Patch),
            _ => (rule.Custom.Kind, rule.Custom.Path),
        })
        .Select(route => (route.Item1, PatternOf(route.Item2)));

    /// <summary>A path template as an ASP.NET route. The variables' names do not matter here, so they are numbered.</summary>
    private static string PatternOf(string template)
    {
        var count = 0;
        var wildcards = Variable().Replace(template, variable => variable.Groups[1].Success ? variable.Groups[1].Value : "*");
        return Wildcard().Replace(wildcards, wildcard => FormattableString.Invariant($"{{{(wildcard.Length == 2 ? "**" : "")}p{count++}}}"));
    }

    [GeneratedRegex(@"\{[\w.]+(?:=([^}]+))?\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\*\*?")]
    private static partial Regex Wildcard();
}
